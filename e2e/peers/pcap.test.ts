import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { fromHex } from '@shared/bytes';
import { encodePcap } from '@shared/messages/pcap';
import { plantWorkbench } from '../../electron/workbench/testing/plant-workbench';
import { startProgram } from '../support/programs';
import { MALFORMED } from './testing/capture';
import { needs } from './testing/peers';

const VENDOR = {
  service: 0x0e,
  path: { classId: 1, instance: 1, attribute: 1 },
  data: fromHex(''),
  route: '',
};

/** Exports what was captured while the vendor id was read both ways and a trend ran, and lets tshark filter the file. */
async function exported(address: string, withIo = false) {
  const { call, add, home } = await plantWorkbench();
  const deviceId = await add(address);
  await call('messages.startCapture', { deviceId });
  for (const connected of [false, true])
    await call('messages.send', { deviceId, message: { ...VENDOR, connected } });
  const captured = async () => (await call('messages.packets', { deviceId, after: 0 })).packets;
  if (withIo) {
    await call('trend.start', { deviceId });
    await vi.waitUntil(async () => (await captured()).some(({ link }) => link === 'udp'), 20_000);
    await call('trend.stop', { deviceId });
  }
  const packets = await captured();
  const file = path.join(home, 'traffic.pcap');
  writeFileSync(file, encodePcap(packets));

  const options =
    '-n -o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -d can.subdissector,devicenet -T fields';
  const tshark = async (filter: string, field = 'frame.number') => {
    const run = await startProgram(['tshark', ...options.split(' '), '-r', file, '-Y', filter, '-e', field])
      .ended;
    expect(run.status, run.stderr).toBe(0);
    return run.stdout.split('\n').filter(Boolean);
  };
  return { packets, tshark };
}

describe('an exported capture', () => {
  needs('tshark');

  test('of EtherNet/IP is decoded by tshark without a fault', async () => {
    const { packets, tshark } = await exported('192.168.0.21', true);
    expect(await tshark(`${MALFORMED} || tcp.analysis.flags`)).toEqual([]);
    expect(await tshark('enip')).toHaveLength(packets.length);
    expect(await tshark('cipio')).toHaveLength(packets.filter(({ link }) => link === 'udp').length);
    expect(await tshark('cip.id.vendor_id == 354', 'enip.command')).toEqual(
      expect.arrayContaining(['0x006f', '0x0070']),
    );
  });

  test('of DeviceNet has the same identifiers in tshark', async () => {
    const { packets, tshark } = await exported('slcan:DEMO-CAN@125/3');
    expect(packets.length).toBeGreaterThanOrEqual(4);
    expect((await tshark('devicenet', 'can.id')).map(Number)).toEqual(
      packets.map((p) => p.link === 'can' && p.canId),
    );
  });
});
