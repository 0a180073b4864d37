import { isIntegerType } from '../cip/types';
import type { Role } from './family';
import { kebabCase, type Parameter } from './model';

/** What the encoder profile and the vendors' EDS files call each thing, in kebab case. */
const NAMES: [Role, access: 'read' | 'write', name: RegExp][] = [
  ['position', 'read', /^position(-value)?$/],
  ['preset', 'write', /^preset(-value)?$/],
  ['direction', 'write', /^(code-sequence|direction-counting-toggle)$/],
  ['scaling', 'write', /^scaling(-function)?(-control)?$/],
  ['steps-per-turn', 'write', /^(resolution|measuring-units|steps)-per-(revolution|span|turn)$/],
  ['total-range', 'write', /^total-(measuring-range|resolution|range)$/],
  ['physical-steps-per-turn', 'read', /^(single-?turn-resolution|physical-resolution-span)$/],
  ['physical-turns', 'read', /^number-of-(distinguishable-)?(revolutions|spans)$/],
  ['alarms', 'read', /^alarms$/],
  ['warnings', 'read', /^warnings$/],
];

/** `cw` and `ccw` come from the EDS's own labels, since vendors disagree on which is 0. */
function directionWords({ choices }: Parameter): Record<string, bigint> | undefined {
  const cw = choices.find(({ label }) => /^(cw|clockwise)\b/i.test(label))?.value;
  const ccw = choices.find(({ label }) => /^(ccw|(counter|anti).?clockwise)\b/i.test(label))?.value;
  return cw === undefined || ccw === undefined ? undefined : { cw, ccw };
}

/**
 * Finds the roles of an encoder that has no family, by the names in its EDS. It needs a position, a preset and a
 * resolution in one object: a counter or a drive may have a "Preset" too. A name that occurs twice picks neither.
 */
export function assignNamedRoles(parameters: Parameter[]): void {
  const found = new Map<Role, Parameter>();
  for (const [role, access, name] of NAMES) {
    const [parameter, ...others] = parameters.filter(
      (one) => one.path && isIntegerType(one.type) && name.test(kebabCase(one.name)),
    );
    if (parameter && others.length === 0 && parameter.readOnly === (access === 'read'))
      found.set(role, parameter);
  }
  const classId = found.get('position')?.path?.classId;
  const inSensor = (role: Role): boolean =>
    classId !== undefined && found.get(role)?.path?.classId === classId;
  if (!inSensor('preset') || !inSensor('steps-per-turn')) return;

  for (const [role, parameter] of found) {
    const words = role === 'direction' ? directionWords(parameter) : undefined;
    if (!inSensor(role) || (role === 'direction' && !words)) continue;
    parameter.role = role;
    parameter.key = role;
    parameter.words = role === 'scaling' ? { off: 0n, on: 1n } : words;
  }
}
