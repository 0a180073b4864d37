import { onTestFinished, vi } from 'vitest';
import { toHex } from '@shared/bytes';
import { getAttribute } from '@shared/cip/channel';
import type { Kbits } from '@shared/cip/address';
import type { CanFrame } from '@shared/devicenet/identifier';
import { attemptAsync } from '@shared/problem';
import { MemoryCan } from '../../../links/memory-can';
import { MemorySerialPorts } from '../../../links/memory-serial';
import { openSlcanBus } from '../../../links/slcan-bus';
import { PfEncoder } from '../../../simulator/devicenet/pf-encoder';
import { SlcanAdapter } from '../../../simulator/devicenet/slcan-adapter';
import { DeviceNetMaster } from '../master';

export const sensor = (attribute: number) => ({ classId: 0x66, instance: 1, attribute });

/** A frame as the manual prints it. */
export const telegram = ({ id, data }: CanFrame) =>
  `${id.toString(16)} ${toHex(data, ' ')}`.trim().toUpperCase();

export const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

/** Lets the fake clock run until `work` is over. */
export async function settle<T>(work: Promise<T>): Promise<T> {
  let over = false;
  work.finally(() => (over = true)).catch(() => undefined);
  for (let ms = 0; !over; ms += 10) {
    if (ms > 60_000) throw new Error('It hangs.');
    await pass(10);
  }
  return work;
}

export async function problemOf(work: Promise<unknown>) {
  const result = await settle(attemptAsync(() => work));
  return result.ok ? undefined : result.problem;
}

/** The manual's bus under a fake clock: master 0x0A behind an adapter, and the encoder as node 3. */
export function rig({ macId = 0x0a, kbits = 125 as Kbits } = {}) {
  vi.useFakeTimers();
  const cable = new MemoryCan();
  const wire: string[] = [];
  cable.attach(125).onFrame((frame) => wire.push(telegram(frame)));
  const encoder = new PfEncoder({ cable, macId: 3, turns: 1 }).start();
  const ports = new MemorySerialPorts();
  const plug = () => ports.plug('COM3', 'COM3', (line) => new SlcanAdapter(line, cable, 'lawicel'));
  plug();
  const master = new DeviceNetMaster(async () => openSlcanBus(await ports.open('COM3'), kbits), {
    macId,
    kbits,
  });
  onTestFinished(async () => {
    await settle(master.close());
    vi.useRealTimers();
  });
  const node = master.node(3);
  const read = async (attribute: number) => toHex(await settle(getAttribute(node, sensor(attribute))));
  /** Replaces the first frame that starts so with what `fate` gives. */
  const once = (start: string, fate: (frame: CanFrame) => CanFrame[], times = 1) => {
    cable.carry = (frame) => (telegram(frame).startsWith(start) && times-- > 0 ? fate(frame) : [frame]);
  };
  return { cable, wire, encoder, ports, plug, master, node, read, once };
}
