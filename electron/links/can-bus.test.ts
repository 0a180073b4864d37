import { describe, expect, it, vi } from 'vitest';
import { fromHex } from '@shared/bytes';
import type { Kbits } from '@shared/cip/address';
import type { CanFrame } from '@shared/devicenet/identifier';
import { SlcanAdapter, type AdapterKind } from '../simulator/devicenet/slcan-adapter';
import type { CanBus } from './can-bus';
import { MemoryCan } from './memory-can';
import { MemorySerialPorts } from './memory-serial';
import type { SerialLine } from './site';
import { openSlcanBus } from './slcan-bus';

const ALLOCATE = { id: 0x41e, data: fromHex('0a4b0301030a') };
const POLL = { id: 0x41d, data: fromHex('') };

async function overSlcan(serve: (line: SerialLine) => unknown, kbits: Kbits = 125) {
  const ports = new MemorySerialPorts();
  ports.plug('COM3', 'COM3', serve);
  return { ports, bus: await openSlcanBus(await ports.open('COM3'), kbits) };
}

const through = (kind: AdapterKind) => async (cable: MemoryCan, kbits: Kbits) =>
  (await overSlcan((line) => new SlcanAdapter(line, cable, kind), kbits)).bus;

function heardBy(bus: CanBus) {
  const frames: CanFrame[] = [];
  bus.onFrame((frame) => frames.push(frame));
  return frames;
}

describe.each([
  ['in memory', async (cable: MemoryCan, kbits: Kbits) => cable.attach(kbits)],
  ['behind an adapter that acknowledges', through('lawicel')],
  ['behind an adapter that does not', through('canable')],
])('a CAN bus %s', (_, attach) => {
  it('carries frames in order to every other node at its baud rate', async () => {
    const cable = new MemoryCan();
    const buses = await Promise.all(([250, 250, 250, 500] as const).map((rate) => attach(cable, rate)));
    const [own, second, third, faster] = buses.map(heardBy);
    buses[0]!.send(ALLOCATE);
    buses[0]!.send(POLL);
    await vi.waitFor(() =>
      expect([second, third]).toEqual([
        [ALLOCATE, POLL],
        [ALLOCATE, POLL],
      ]),
    );
    expect([own, faster, buses[0]!.refusing]).toEqual([[], [], false]);
  });

  it('sends what is queued before it closes, says so once, and sends no more', async () => {
    const cable = new MemoryCan();
    const bus = await attach(cable, 125);
    const heard = heardBy(cable.attach(125));
    const closed = vi.fn();
    bus.onClose(closed);
    bus.send(ALLOCATE);
    await bus.close();
    bus.send(POLL);
    await bus.close();
    await vi.waitFor(() => expect(heard).toEqual([ALLOCATE]));
    expect(closed).toHaveBeenCalledOnce();
  });
});

describe('an slcan bus', () => {
  it.each([
    [125, 'C\rS4\rO\rC\r'],
    [250, 'C\rS5\rO\rC\r'],
    [500, 'C\rS6\rO\rC\r'],
  ] as const)('opens and closes at %i kbit/s', async (kbits, expected) => {
    let written = '';
    const { bus } = await overSlcan((line) => line.onData((bytes) => (written += Buffer.from(bytes))), kbits);
    await bus.close();
    expect(written).toBe(expected);
  });

  it('notices an adapter that refuses', async () => {
    const { bus } = await overSlcan((line) => line.onData(() => line.write(Uint8Array.of(7))));
    await vi.waitFor(() => expect(bus.refusing).toBe(true));
  });

  it('closes when the adapter is unplugged', async () => {
    const { bus, ports } = await overSlcan(() => undefined);
    const closed = vi.fn();
    bus.onClose(closed);
    ports.unplug('COM3');
    await vi.waitFor(() => expect(closed).toHaveBeenCalledOnce());
    await expect(ports.open('COM3')).rejects.toThrow('There is no serial port COM3.');
  });
});
