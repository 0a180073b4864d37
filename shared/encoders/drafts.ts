import type { Value } from '../cip/types';
import { attempt, problemText } from '../problem';
import { byKey, type DeviceModel, type Parameter, type Values } from './model';
import { checkEdits, realChanges, type Finding } from './rules';
import { parseValue, RAW_PREFIX, valueText } from './value-text';

/** What the user has typed, by key. It stays text, so that a half-typed or wrong value is never lost. */
export type Drafts = Record<string, string>;

/** A text that `parseValue` reads as exactly this value, also where labels repeat or look like numbers. */
export function draftText(parameter: Parameter, value: Value): string {
  const text = valueText(parameter, value);
  const read = attempt(() => parseValue(parameter, text));
  return typeof value !== 'bigint' || (read.ok && read.value === value) ? text : `${RAW_PREFIX}${value}`;
}

/** The drafts with these values typed in. */
export function withEdits(model: DeviceModel, drafts: Drafts, edits: Values): Drafts {
  const typed = Object.entries(edits).flatMap(([key, value]): [string, string][] => {
    const parameter = byKey(model, key);
    return parameter ? [[key, draftText(parameter, value)]] : [];
  });
  return { ...drafts, ...Object.fromEntries(typed) };
}

/** The changes that the drafts amount to, and all that is wrong with them. */
export function readDrafts(
  model: DeviceModel,
  current: Values,
  drafts: Drafts,
): { edits: Values; findings: Finding[] } {
  const typed: Values = {};
  const findings: Finding[] = [];
  for (const [key, text] of Object.entries(drafts)) {
    const parameter = byKey(model, key);
    const read = parameter && attempt(() => parseValue(parameter, text));
    if (read?.ok) typed[key] = read.value;
    else if (read) findings.push({ key, level: 'error', message: problemText(read.problem) });
  }
  const edits = realChanges(model, current, typed);
  return { edits, findings: [...findings, ...checkEdits(model, current, edits)] };
}
