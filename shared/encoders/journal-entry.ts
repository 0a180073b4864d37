import { z } from 'zod';
import { isIntegerType, TYPE_NAMES, typeInfo, type TypeName, type Value } from '../cip/types';

/** One line of the journal. Values are texts, since JSON has no 64-bit integers. */
export const journalEntry = z.object({
  version: z.literal(1),
  id: z.string(),
  /** Shared by the steps of one plan. */
  planId: z.string(),
  time: z.iso.datetime(),
  device: z.object({
    address: z.string(),
    productName: z.string(),
    vendorId: z.number(),
    serial: z.number(),
  }),
  /** `raw` is a request from the message editor. */
  kind: z.enum(['write', 'preset', 'service', 'raw']),
  label: z.string(),
  key: z.string().optional(),
  path: z
    .object({
      classId: z.number(),
      instance: z.number(),
      attribute: z.number().optional(),
      member: z.number().optional(),
    })
    .optional(),
  type: z.enum(TYPE_NAMES).optional(),
  /** Unscaled. For a preset, `from` is the position that it replaced. */
  from: z.string().optional(),
  to: z.string().optional(),
  /** As they were shown. */
  fromText: z.string().optional(),
  toText: z.string().optional(),
  /** What undoing a preset needs: the offset before it, and the scale that it counted in. */
  offset: z.string().optional(),
  scale: z.string().optional(),
  outcome: z.enum(['done', 'sent', 'differs', 'failed', 'unknown', 'skipped']),
  message: z.string().optional(),
});

export type JournalEntry = z.output<typeof journalEntry>;

export function storedValue(type: TypeName, text: string): Value {
  if (isIntegerType(type)) return BigInt(text);
  return typeInfo(type).kind === 'real' ? Number(text) : text;
}

/** Whether the entry may have changed a parameter, and tells what it was before. */
export function canUndo({ kind, from, outcome, key }: JournalEntry): boolean {
  const changed = outcome !== 'failed' && outcome !== 'skipped';
  return (kind === 'write' || kind === 'preset') && changed && from !== undefined && key !== undefined;
}
