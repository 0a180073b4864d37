import { z } from 'zod';
import { id, nothing, returns } from './request';

/** The most that the AI25 stands for a short time. */
export const MAX_RPM = 12_000;

/** What a hand can do to a simulated device. */
export const plantAction = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('turn-at'), rpm: z.number().min(-MAX_RPM).max(MAX_RPM) }),
  z.object({ kind: z.literal('turn-by'), turns: z.number().min(-1e5).max(1e5) }),
  /** Back and forth, like an axis at work. */
  z.object({ kind: z.literal('swing') }),
  z.object({ kind: z.literal('jump'), steps: z.int().min(-1e9).max(1e9) }),
  z.object({ kind: z.literal('power'), on: z.boolean() }),
  z.object({ kind: z.literal('cable'), plugged: z.boolean() }),
  z.object({ kind: z.literal('fault'), fault: z.enum(['none', 'minor', 'major']) }),
  /** Takes the encoder out, and mounts a new one of the same kind, fresh from the box. */
  z.object({ kind: z.literal('replace') }),
]);

export type PlantAction = z.output<typeof plantAction>;
export type PlantFault = Extract<PlantAction, { kind: 'fault' }>['fault'];

/** The true state of a simulated device, whatever the network lets a tool see of it. */
export interface PlantDevice {
  /** Its place in the machine. It stays when the device is replaced. */
  id: string;
  name: string;
  /** What it is, and what it is there to show. */
  description: string;
  /** Absent while it has none. */
  address?: string;
  mac?: string;
  serial: number;
  powered: boolean;
  plugged: boolean;
  fault: PlantFault;
  shaft?: { rpm: number; position: bigint };
  actions: PlantAction['kind'][];
}

export const plantRequests = {
  /** Empty while the demo plant is closed. */
  'plant.devices': returns<PlantDevice[]>().given(nothing),
  'plant.control': returns().given(z.object({ id, action: plantAction })),
};

export type PlantEvents = Record<never, never>;
