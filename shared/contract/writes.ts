import { z } from 'zod';
import type { CipReply } from '../cip/message';
import { GUARD_CODES, type Plan, type PlanResult, type StepResult } from '../encoders/plan';
import { aDevice, bytes, cipPath, id, ourMacId, returns, shortText, value } from './request';

/** What the user wants of a device. Each becomes a plan. */
export const intent = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('edit'), values: z.record(id, value), save: z.boolean() }),
  z.object({ kind: z.literal('preset'), value: z.bigint() }),
  z.object({ kind: z.enum(['save', 'restore', 'reset']) }),
  z.object({ kind: z.literal('undo'), entryIds: z.array(id).min(1).max(10_000) }),
]);
export type Intent = z.output<typeof intent>;

/** A plan that waits for the user's word. It runs once at most. */
export interface Offer {
  id: string;
  deviceId: string;
  plan: Plan;
}

/** The encapsulation header counts 16 bits of length. Devices take far less, and say so themselves. */
const MAX_DATA = 65_000;

export const writesRequests = {
  /** Sends exactly one message to a real address, unasked and unchecked: this is for scripts. */
  'writes.raw': returns<CipReply>().given(
    z.object({
      address: shortText,
      ourMacId,
      service: z.number().int().min(0).max(0x7f),
      path: cipPath,
      data: bytes.refine(({ length }) => length <= MAX_DATA, `at most ${MAX_DATA} bytes`),
    }),
  ),
  /** Reads the device and makes the plan. It changes nothing. */
  'writes.plan': returns<Offer>().given(aDevice.extend({ intent })),
  'writes.run': returns<PlanResult>().given(
    z.object({ offerId: id, overrides: z.array(z.enum(GUARD_CODES)).default([]) }),
  ),
};

export type WritesEvents = {
  'writes.progress': { offerId: string; steps: StepResult[] };
};
