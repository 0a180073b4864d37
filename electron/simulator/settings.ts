import type { TypeName } from '@shared/cip/types';
import { integer, requireValue, type Attribute } from './objects';

export type Check = (value: bigint) => boolean;

export const oneOf =
  (...allowed: number[]): Check =>
  (value) =>
    allowed.includes(Number(value));

export const between =
  (min: bigint, max: bigint): Check =>
  (value) =>
    value >= min && value <= max;

/** A device's parameters: those that it works with, and those in its non-volatile memory. */
export class Settings<Name extends string> {
  readonly working: Record<Name, bigint>;
  readonly saved: Record<Name, bigint>;
  private readonly names: Name[];

  constructor(private readonly defaults: Readonly<Record<Name, bigint>>) {
    this.working = { ...defaults };
    this.saved = { ...defaults };
    this.names = Object.keys(defaults) as Name[];
  }

  /** Sets values and saves them, as somebody did before. */
  commission(values: Partial<Record<Name, bigint>>): void {
    Object.assign(this.working, values);
    Object.assign(this.saved, values);
  }

  save(names: readonly Name[] = this.names): void {
    for (const name of names) this.saved[name] = this.working[name];
  }

  restore(names: readonly Name[] = this.names): void {
    for (const name of names) this.working[name] = this.saved[name];
  }

  resetToDefaults(names: readonly Name[] = this.names): void {
    for (const name of names) this.working[name] = this.saved[name] = this.defaults[name];
  }

  /** The attribute that reads and writes one working value. `written` runs after each write. */
  attribute(name: Name, type: TypeName, check: Check = () => true, written?: () => void): Attribute {
    const set = (value: bigint): void => {
      requireValue(check(value));
      this.working[name] = value;
      written?.();
    };
    return integer(type, () => this.working[name], set);
  }
}
