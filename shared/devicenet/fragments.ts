import { concat } from '../bytes';

export const FragmentType = { First: 0, Middle: 1, Last: 2, Acknowledge: 3 } as const;
export const AckStatus = { Success: 0, TooMuchData: 1 } as const;

const COUNT_MASK = 0x3f;
/** A first fragment with this count is also the last. */
const ONLY_FRAGMENT = 0x3f;

/** The fields of the byte that opens a fragment. */
export const fragmentType = (byte: number): number => byte >> 6;
export const fragmentCount = (byte: number): number => byte & COUNT_MASK;

export function fragmentByte(type: number, count: number): number {
  return (type << 6) | (count & COUNT_MASK);
}

/** Cuts a message that is longer than `size` into fragments, each behind its fragment byte. */
export function toFragments(message: Uint8Array, size: number): Uint8Array[] {
  const total = Math.ceil(message.length / size);
  return Array.from({ length: total }, (_, i) => {
    const type = i === 0 ? FragmentType.First : i < total - 1 ? FragmentType.Middle : FragmentType.Last;
    return Uint8Array.of(fragmentByte(type, i), ...message.subarray(i * size, (i + 1) * size));
  });
}

export type Reassembly =
  | { outcome: 'stored' | 'repeated' | 'out-of-order' | 'too-long' }
  | { outcome: 'complete'; message: Uint8Array };

/** Joins fragments. A gap discards the message, so that a part is never taken for the whole. */
export class Reassembler {
  private parts: Uint8Array[] | undefined;
  private length = 0;
  private lastByte: number | undefined;

  constructor(private readonly longest: number) {}

  push(byte: number, data: Uint8Array): Reassembly {
    const type = fragmentType(byte);
    if (type === FragmentType.First) {
      this.parts = [];
      this.length = 0;
    } else if (byte === this.lastByte) return { outcome: 'repeated' };

    const { parts } = this;
    const only = byte === fragmentByte(FragmentType.First, ONLY_FRAGMENT);
    if (!parts || type === FragmentType.Acknowledge) return this.discard('out-of-order');
    if (!only && fragmentCount(byte) !== (parts.length & COUNT_MASK)) return this.discard('out-of-order');
    this.length += data.length;
    if (this.length > this.longest || parts.length > this.longest) return this.discard('too-long');

    parts.push(data);
    this.lastByte = byte;
    if (!only && type !== FragmentType.Last) return { outcome: 'stored' };
    this.parts = undefined;
    return { outcome: 'complete', message: concat(...parts) };
  }

  private discard(outcome: 'out-of-order' | 'too-long'): Reassembly {
    this.parts = undefined;
    this.lastByte = undefined;
    return { outcome };
  }
}
