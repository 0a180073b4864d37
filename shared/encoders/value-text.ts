import { fromHex, hexCode, toHex } from '../bytes';
import { encodeValue, integerRange, isIntegerType, typeInfo, type Value } from '../cip/types';
import type { Scaling } from '../eds/description';
import { parseFraction, parseInteger, parseReal, type Fraction } from '../numbers';
import { attempt, invalid, type Failure } from '../problem';
import { kebabCase, type Parameter } from './model';

/** Opens a value that is given as it travels, past any label and scaling: `raw:3`. */
export const RAW_PREFIX = 'raw:';

const BOOLEAN_WORDS: Readonly<Record<string, bigint>> = {
  off: 0n,
  on: 1n,
  false: 0n,
  true: 1n,
  no: 0n,
  yes: 1n,
};

/** What one raw count is worth. */
function factorOf({ multiplier, base, divisor, decimals, extended }: Scaling): Fraction {
  const denominator = BigInt(divisor) * (extended ? 10n ** BigInt(decimals) : 1n);
  return { numerator: BigInt(multiplier) * BigInt(base), denominator };
}

function scaledText(raw: bigint, scaling: Scaling): string {
  const { numerator, denominator } = factorOf(scaling);
  // Enough decimals to tell neighbouring counts apart, so that the text reads back as the same count.
  let decimals = scaling.decimals;
  while (numerator * 10n ** BigInt(decimals) < denominator && decimals < 18) decimals++;
  const shown = roundedQuotient(
    (raw + BigInt(scaling.offset)) * numerator * 10n ** BigInt(decimals),
    denominator,
  );
  const digits = (shown < 0n ? -shown : shown).toString().padStart(decimals + 1, '0');
  return (
    (shown < 0n ? '-' : '') +
    (decimals > 0 ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits)
  );
}

function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const negative = dividend < 0n !== divisor < 0n;
  const [a, b] = [dividend < 0n ? -dividend : dividend, divisor < 0n ? -divisor : divisor];
  return ((2n * a + b) / (2n * b)) * (negative ? -1n : 1n);
}

/** The shortest decimal that is the same 32-bit float. */
function realText(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** A value as a number in the parameter's unit, with the EDS's scaling applied. */
export function numberText(parameter: Parameter, value: Value): string {
  const { kind, size } = typeInfo(parameter.type);
  if (typeof value === 'number') return parameter.type === 'REAL' ? realText(value) : String(value);
  if (typeof value === 'string') return value;
  if (kind === 'bits') return hexCode(value, size * 2);
  return parameter.scaling && kind === 'integer' ? scaledText(value, parameter.scaling) : String(value);
}

/** The word for a value that is the same in every family, such as `cw`. */
export function wordFor({ words = {} }: Parameter, value: Value): string | undefined {
  return Object.keys(words).find((word) => words[word] === value);
}

/** A value as it is shown, without its unit. `parseValue` reads it back. */
export function valueText(parameter: Parameter, value: Value): string {
  if (typeInfo(parameter.type).kind !== 'integer') return numberText(parameter, value);
  const label = parameter.choices.find((choice) => choice.value === value)?.label;
  return label || (wordFor(parameter, value) ?? numberText(parameter, value));
}

/** The names of the bits that are set. */
export function bitNames({ choices }: Parameter, value: bigint): string[] {
  return choices.filter((choice) => (value >> choice.value) & 1n).map(({ label }) => label);
}

/** The values that a parameter is limited to, where it is a choice rather than a number. */
export function optionsOf(parameter: Parameter): { value: bigint; label: string }[] | undefined {
  if (typeInfo(parameter.type).kind !== 'integer' || parameter.openChoices) return undefined;
  if (parameter.choices.length > 0) return parameter.choices;
  const words = parameter.words ?? (parameter.type === 'BOOL' ? { off: 0n, on: 1n } : undefined);
  return words && Object.entries(words).map(([label, value]) => ({ value, label }));
}

function namedValue(parameter: Parameter, text: string): bigint | undefined {
  const name = text.trim().toLowerCase();
  const own = (words: Readonly<Record<string, bigint>> = {}): bigint | undefined =>
    Object.hasOwn(words, name) ? words[name] : undefined;
  const labelled = (spell: (label: string) => string): bigint | undefined => {
    const matches = parameter.choices.filter(
      ({ label }) => spell(label) !== '' && spell(label) === spell(name),
    );
    return matches.length === 1 ? matches[0]?.value : undefined;
  };
  // In kebab case the number -1 would be the label "1".
  const labelledLoosely = (): bigint | undefined => {
    const value = labelled(kebabCase);
    return value === undefined || attempt(() => parseFraction(text)).ok ? undefined : value;
  };
  return (
    own(parameter.words) ??
    labelled((label) => label.trim().toLowerCase()) ??
    labelledLoosely() ??
    // On a direction, "on" could mean either way.
    (parameter.type === 'BOOL' && parameter.role !== 'direction' ? own(BOOLEAN_WORDS) : undefined)
  );
}

function notAnOption(parameter: Parameter, text: string): Failure {
  const names = parameter.words
    ? Object.keys(parameter.words)
    : (optionsOf(parameter) ?? []).map(({ value, label }) => `${label} (${value})`);
  return invalid('bad-choice', `${parameter.name} cannot be "${text.slice(0, 40)}".`, {
    remedy: `Choose ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', ...' : ''}.`,
  });
}

/** In a list such as 1 = "2" and 2 = "4", the text "2" may be a label or a value. */
function unambiguous(parameter: Parameter, text: string, named: bigint): bigint {
  if (!/\d/.test(text)) return named;
  const number = attempt(() => parseInteger(text));
  const other = number.ok && parameter.choices.find(({ value }) => value === number.value && value !== named);
  if (!other) return named;
  throw invalid(
    'ambiguous-choice',
    `"${text}" is the name of one choice of ${parameter.name}, and the number of another.`,
    {
      remedy: `Write ${RAW_PREFIX}${named} for "${text}", or ${RAW_PREFIX}${other.value} for "${other.label}".`,
    },
  );
}

function parseScaled(parameter: Parameter, scaling: Scaling, text: string): bigint {
  const typed = parseFraction(text);
  const factor = factorOf(scaling);
  const raw =
    roundedQuotient(typed.numerator * factor.denominator, typed.denominator * factor.numerator) -
    BigInt(scaling.offset);
  const kept = parseFraction(scaledText(raw, scaling));
  if (kept.numerator * typed.denominator === typed.numerator * kept.denominator) return raw;
  throw invalid('between-steps', `${parameter.name} cannot be exactly ${text.trim()}.`, {
    remedy: `The nearest value is ${scaledText(raw, scaling)}.`,
  });
}

/** Reads a value as people type it. It does not check the limits: `checkValue` does. */
export function parseValue(parameter: Parameter, text: string): Value {
  const { kind } = typeInfo(parameter.type);
  if (kind === 'text') return text;
  if (kind === 'bytes') return toHex(fromHex(text));
  if (kind === 'real') return parseReal(text);
  if (kind === 'bits') return parseInteger(text);
  if (text.startsWith(RAW_PREFIX)) return parseInteger(text.slice(RAW_PREFIX.length));
  const named = namedValue(parameter, text);
  if (named !== undefined) return unambiguous(parameter, text, named);
  if (optionsOf(parameter) && !attempt(() => parseInteger(text)).ok) throw notAnOption(parameter, text);
  return parameter.scaling ? parseScaled(parameter, parameter.scaling, text) : parseInteger(text);
}

/** The EDS's limits, else the type's. */
export function limitsOf({ type, min, max }: Parameter): { min?: bigint | number; max?: bigint | number } {
  const range = isIntegerType(type) ? integerRange(type) : undefined;
  return { min: min ?? range?.min, max: max ?? range?.max };
}

/** Refuses a value that the parameter cannot take. */
export function checkValue(parameter: Parameter, value: Value): void {
  const { kind } = typeInfo(parameter.type);
  const expected = isIntegerType(parameter.type) ? 'bigint' : kind === 'real' ? 'number' : 'string';
  if (typeof value !== expected)
    throw invalid('bad-value', `${parameter.name} is a ${parameter.type}, and ${value} is not.`);
  const options = optionsOf(parameter);
  if (options && !options.some((option) => option.value === value))
    throw notAnOption(parameter, String(value));

  const { min, max } = limitsOf(parameter);
  // A REAL and its limits are compared as the device stores them.
  const stored = (number: bigint | number): bigint | number =>
    parameter.type === 'REAL' ? Math.fround(Number(number)) : number;
  const measure = stored(typeof value === 'string' ? value.length : value);
  // The limits of a bit string in an EDS are masks at best, and those of a choice are its list.
  const limited = kind !== 'bytes' && kind !== 'bits' && !options;
  if (
    limited &&
    ((min !== undefined && measure < stored(min)) || (max !== undefined && measure > stored(max)))
  ) {
    const show = (limit: bigint | number | undefined): string =>
      limit === undefined ? 'any' : kind === 'text' ? String(limit) : numberText(parameter, limit);
    const unit = kind === 'text' ? 'characters' : parameter.unit;
    throw invalid(
      'out-of-range',
      `${parameter.name} cannot be ${kind === 'text' ? `${measure} characters long` : numberText(parameter, value)}.`,
      {
        remedy: `It takes ${show(min)} to ${show(max)}${unit ? ` ${unit}` : ''}.`,
      },
    );
  }
  encodeValue(parameter.type, value);
}
