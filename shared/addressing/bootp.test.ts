import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concat, fromHex, toHex } from '../bytes';
import { attempt } from '../problem';
import { answerRequest } from './answer';
import { decodeBootp, encodeBootp } from './bootp';

const MAC = '00:0E:CF:03:10:27';
const SERVER = '192.168.0.10';
const RELATION = {
  mac: MAC,
  address: '192.168.0.252',
  mask: '255.255.255.0',
  gateway: '192.168.0.1',
  hostName: 'lift',
  description: '',
};
const header = (start) => concat(fromHex(start), fromHex(MAC), new Uint8Array(202));
const REQUEST = header('01 01 06 00 12345678 0003 8000 00000000 00000000 00000000 00000000');
const withOptions = (hex) => concat(REQUEST, fromHex(`63825363 ${hex}`));
const answer = (fields) => answerRequest({ ...decodeBootp(REQUEST), ...fields }, RELATION, SERVER);

describe('BOOTP and DHCP packets', () => {
  it('reads a request of RFC 951, which has no options', () => {
    expect(decodeBootp(concat(REQUEST, new Uint8Array(64)))).toMatchObject({
      reply: false,
      transaction: 0x12345678,
      broadcast: true,
      mac: MAC,
    });
  });

  it('reads options past pads and unknown ones, and keeps control characters out of the host name', () => {
    expect(decodeBootp(withOptions('00 350103 3702 0103 3204c0a800fc 0c04 411b4200 ff 99'))).toMatchObject({
      dhcp: 'request',
      requestedAddress: '192.168.0.252',
      hostName: 'AB',
    });
  });

  it('writes a BOOTP reply of 300 bytes', () => {
    const start = header('02 01 06 00 12345678 0000 8000 00000000 c0a800fc c0a8000a 00000000');
    const options = fromHex('63825363 0104ffffff00 0304c0a80001 0c046c696674 ff');
    expect(toHex(encodeBootp(answer({}).reply))).toBe(toHex(concat(start, options)).padEnd(600, '0'));
  });

  it.each([
    ['cut short', REQUEST.subarray(0, 200)],
    ['an option longer than the packet', withOptions('0c20 41')],
    ['an unknown message type', withOptions('350163')],
    ['a short address', withOptions('3202c0a8')],
    ['Token Ring', concat(fromHex('01 06'), REQUEST.subarray(2))],
  ])('refuses a packet that is %s', (_, packet) => {
    expect(() => decodeBootp(packet)).toThrow('malformed');
  });

  it('fuzz: any datagram gives a packet or a refusal', () => {
    const options = fc.uint8Array().map((bytes) => withOptions(toHex(bytes)));
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array({ maxLength: 400, size: 'max' }), options), (datagram) => {
        const result = attempt(() => decodeBootp(datagram));
        expect(result.ok || result.problem.code === 'malformed').toBe(true);
      }),
    );
  });
});

describe('the answer to a DHCP client', () => {
  it.each([
    ['discovers', { dhcp: 'discover' }, 'offered', 'offer'],
    ['selects us', { dhcp: 'request', serverId: SERVER, requestedAddress: RELATION.address }, 'given', 'ack'],
    ['renews', { dhcp: 'request', clientAddress: RELATION.address }, 'given', 'ack'],
    ['wants its old address', { dhcp: 'request', requestedAddress: '10.0.0.5' }, 'refused', 'nak'],
    ['selects another server', { dhcp: 'request', serverId: '192.168.0.2' }, undefined, undefined],
    ['declines', { dhcp: 'decline', serverId: SERVER }, 'declined', undefined],
    ['releases', { dhcp: 'release', serverId: SERVER }, 'released', undefined],
    ['wants options only', { dhcp: 'inform', clientAddress: RELATION.address }, undefined, 'ack'],
  ])('that %s', (_, fields, outcome, type) => {
    expect([answer(fields).answer, answer(fields).reply?.dhcp]).toEqual([outcome, type]);
  });
});
