import { sameValue } from '../cip/types';
import { modulo } from '../numbers';
import { invalid, refused } from '../problem';
import { canUndo, storedValue, type JournalEntry } from './journal-entry';
import { byKey, roleValue, type Values } from './model';
import type { Plan } from './plan';
import { planEdits, type Situation } from './planner';
import { resolutionOf, scaleOf } from './resolution';

/** The position that the axis would show now, had the preset not been made. */
function positionWithout({ model, values }: Situation, entry: JournalEntry): bigint {
  const position = roleValue(model, values, 'position');
  const offset = roleValue(model, values, 'offset');
  const range = resolutionOf(model, values)?.range;
  if (position === undefined || range === undefined || entry.scale !== scaleOf(model, values)) {
    throw refused('scale-changed', 'This preset cannot be undone.', {
      cause: 'The scaling or the direction has changed since, so the old offset means another place.',
      remedy: 'Undo that change first, or preset the axis at a reference position.',
    });
  }
  if (offset !== undefined && entry.offset !== undefined)
    return modulo(position - offset + BigInt(entry.offset), range);
  if (entry.outcome !== 'done') {
    throw refused('preset-unknown', 'It is not known how far this preset moved the position.', {
      remedy: 'Preset the axis at a reference position.',
    });
  }
  return modulo(position - BigInt(entry.to ?? 0) + BigInt(entry.from ?? 0), range);
}

/** The plan that takes back these journal entries, oldest first. */
export function planUndo(situation: Situation, entries: readonly JournalEntry[]): Plan {
  const { model, values } = situation;
  const edits: Values = {};
  const warnings: string[] = [];
  for (const entry of entries.filter(canUndo).toReversed()) {
    const parameter = byKey(model, entry.key ?? '');
    if (!parameter || entry.from === undefined) {
      throw invalid(
        'not-undoable',
        `"${entry.label}" is not among this device's parameters, so it cannot be undone here.`,
      );
    }
    const preset = entry.kind === 'preset';
    const written = entry.to === undefined ? undefined : storedValue(parameter.type, entry.to);
    if (
      !preset &&
      !Object.hasOwn(edits, parameter.key) &&
      !sameValue(parameter.type, written, values[parameter.key])
    ) {
      warnings.push(`${parameter.name} no longer holds the value that this write gave it.`);
    }
    edits[parameter.key] = preset
      ? positionWithout(situation, entry)
      : storedValue(parameter.type, entry.from);
  }
  if (Object.keys(edits).length === 0)
    throw invalid('not-undoable', 'This entry changed no parameter, so there is nothing to undo.');
  if ('preset' in edits && scaleOf(model, { ...values, ...edits }) !== scaleOf(model, values)) {
    throw invalid('not-undoable', 'A preset and a change of scale cannot be undone in one go.', {
      remedy: 'Undo the preset first, then the rest.',
    });
  }
  const plan = planEdits(situation, edits, true);
  // The value holds for this place of the shaft alone.
  const steps = plan.steps.map((step) => (step.kind === 'preset' ? { ...step, relative: true } : step));
  return { ...plan, title: 'Undo', steps, warnings: [...warnings, ...plan.warnings] };
}
