import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concat, fromHex } from '../bytes';
import { attempt } from '../problem';
import { decodeMacFrame, encodeMacFrame } from './mac-search';

const MAGIC = fromHex('45 57 42 2d 4d 41 43 31');
const STATION = { id: 7, mac: '00:0E:CF:03:10:48', serial: 276520 };
const SETTING = { address: '192.168.0.244', mask: '255.255.255.0', gateway: '0.0.0.0' };

describe('MAC search frames', () => {
  it.each([
    [{ kind: 'search', id: 7 }, '00 00000007'],
    [
      { kind: 'report', ...STATION, ...SETTING, mode: 'bootp' },
      '01 00000007 000ecf031048 00043828 c0a800f4 ffffff00 00000000 01',
    ],
    [
      { kind: 'set-address', ...STATION, ...SETTING },
      '02 00000007 000ecf031048 00043828 c0a800f4 ffffff00 00000000',
    ],
    [{ kind: 'set-mode', ...STATION, mode: 'dhcp' }, '03 00000007 000ecf031048 00043828 02'],
    [{ kind: 'reboot', ...STATION }, '04 00000007 000ecf031048 00043828'],
  ])('lays out $kind', (frame, hex) => {
    const bytes = concat(MAGIC, fromHex(hex));
    expect(encodeMacFrame(frame)).toEqual(bytes);
    expect(decodeMacFrame(bytes)).toEqual(frame);
  });

  it('fuzz: any datagram gives a frame or a refusal', () => {
    const ours = fc
      .tuple(fc.nat(6), fc.uint8Array({ maxLength: 32, size: 'max' }))
      .map(([kind, rest]) => concat(MAGIC, Uint8Array.of(kind), rest));
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), ours), (datagram) => {
        const result = attempt(() => decodeMacFrame(datagram));
        expect(result.ok || result.problem.code === 'malformed').toBe(true);
      }),
    );
  });
});
