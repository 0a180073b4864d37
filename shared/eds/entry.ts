import { excerpt } from '../text';
import type { Warnings } from './warnings';

/** No CIP number has more digits, even in binary. The bound keeps BigInt quick. */
const WHOLE_NUMBER = /^([+-]?)(0x[0-9a-f]{1,32}|0b[01]{1,64}|\d{1,40})(\.0*)?$/i;

/** Reads decimal (a leading zero does not mean octal), `0x` hex and `0b` binary. */
export function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = WHOLE_NUMBER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

/** `Key = field, field, ...;` Fields count from 0, and an empty or missing one is `''`. */
export class Entry {
  readonly fields: string[] = [];

  constructor(
    readonly key: string,
    readonly line: number,
    private readonly warnings: Warnings,
  ) {}

  /** `message` finishes a sentence that starts with the key. */
  warn(message: string): void {
    this.warnings.add(this.line, `${excerpt(this.key)} ${message}`);
  }

  text(index: number): string {
    return this.fields[index]?.trim() ?? '';
  }

  /** Text for one line of a list or a terminal. */
  label(index: number): string {
    return this.text(index).replace(/\p{Cc}+/gu, ' ');
  }

  integer(index: number): bigint | undefined {
    const text = this.text(index);
    if (text === '') return undefined;
    return parseInteger(text) ?? this.notA('whole number', index);
  }

  /** A size, a code or a mask: a whole number of up to 32 bits. */
  count(index: number): number | undefined {
    const value = this.integer(index);
    if (value === undefined) return undefined;
    return value >= 0n && value <= 0xffffffffn ? Number(value) : this.notA('size or code', index);
  }

  real(index: number): number | undefined {
    const text = this.text(index);
    if (text === '') return undefined;
    const value = Number(parseInteger(text) ?? text);
    return Number.isFinite(value) ? value : this.notA('number', index);
  }

  /** The indexes at which pairs of fields start, from `start` on. */
  pairs(start: number): number[] {
    const count = Math.ceil((this.fields.length - start) / 2);
    return Array.from({ length: count }, (_, pair) => start + pair * 2).filter(
      (index) => this.text(index) !== '' || this.text(index + 1) !== '',
    );
  }

  notA(what: string, index: number): undefined {
    this.warn(`has "${excerpt(this.text(index))}" in field ${index + 1}, which is not a ${what}.`);
    return undefined;
  }
}
