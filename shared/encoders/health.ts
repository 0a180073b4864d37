import type { Flag, StatusBit } from './family';

/** The flags that are set in an alarm or warning word. A bit that the family does not name still shows. */
export function activeFlags(known: readonly Flag[], word: bigint, kind: 'Alarm' | 'Warning'): Flag[] {
  return Array.from({ length: 16 }, (_, bit) => bit)
    .filter((bit) => (word >> BigInt(bit)) & 1n)
    .map(
      (bit) =>
        known.find((flag) => flag.bit === bit) ?? {
          bit,
          name: `${kind} bit ${bit}`,
          remedy: "Look it up in the vendor's manual.",
        },
    );
}

export function operatingStatus(
  bits: readonly StatusBit[],
  status: bigint,
): { name: string; text: string }[] {
  return bits.map(({ bit, name, clear, set }) => ({
    name,
    text: (status >> BigInt(bit)) & 1n ? set : clear,
  }));
}

/** The attribute counts tenths of an hour. */
export function operatingHours(tenths: bigint): string {
  return `${tenths / 10n}.${tenths % 10n}`;
}
