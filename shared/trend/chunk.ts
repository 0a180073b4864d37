import { Summary, SUMMARY_SIZE, type Collector, type Offsets } from './summary';

export const BLOCK_SIZE = 64;
const BLOCKS = 64;
export const CHUNK_SIZE = BLOCK_SIZE * BLOCKS;

/** What the objects around a chunk's arrays take in V8, as measured. */
const OVERHEAD_BYTES = 600;

/** Shared by all chunks whose values are equal, as those of flags mostly are. */
const ZEROS = new Uint8Array(CHUNK_SIZE);

/**
 * 4,096 consecutive values with a pyramid of summaries above them: one for each 64, and one for all.
 * Once full, it keeps each value as its distance from the minimum, in the narrowest array that is exact.
 */
export class Chunk {
  length = 0;
  private base = 0;
  private offsets: Offsets = new Float64Array(CHUNK_SIZE);
  private residues: Int16Array | undefined;
  private readonly summaries = new Float64Array((BLOCKS + 1) * SUMMARY_SIZE);

  get bytes(): number {
    const values = this.offsets === ZEROS ? 0 : this.offsets.byteLength;
    return OVERHEAD_BYTES + values + (this.residues?.byteLength ?? 0) + this.summaries.byteLength;
  }

  at(index: number): number {
    return this.base + (this.offsets[index] ?? NaN);
  }

  residueAt(index: number): number {
    return this.residues?.[index] ?? 0;
  }

  /** The values must fit in what is left. */
  append(values: Float64Array, residues?: Int16Array): void {
    const start = this.length;
    this.offsets.set(values, start);
    if (residues) (this.residues ??= new Int16Array(CHUNK_SIZE)).set(residues, start);
    this.length += values.length;
    for (let block = Math.floor(start / BLOCK_SIZE); (block + 1) * BLOCK_SIZE <= this.length; block++) {
      const summary = new Summary();
      summary.addValues(0, this.offsets, block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE);
      summary.keepIn(this.summaries, block);
    }
    if (this.length === CHUNK_SIZE) this.seal();
  }

  /** Gives the values from `start` up to `end` to the collector, by as few summaries as cover them. */
  collect(start: number, end: number, into: Collector): void {
    const { base, offsets, summaries } = this;
    if (end - start === CHUNK_SIZE || offsets === ZEROS)
      return into.addSummaries(summaries, BLOCKS, BLOCKS + 1, end - start);
    const firstBlock = Math.ceil(start / BLOCK_SIZE);
    const endBlock = Math.floor(end / BLOCK_SIZE);
    if (firstBlock >= endBlock) return into.addValues(base, offsets, start, end);
    into.addValues(base, offsets, start, firstBlock * BLOCK_SIZE);
    into.addSummaries(summaries, firstBlock, endBlock, BLOCK_SIZE);
    into.addValues(base, offsets, endBlock * BLOCK_SIZE, end);
  }

  private seal(): void {
    const whole = new Summary();
    whole.addSummaries(this.summaries, 0, BLOCKS, BLOCK_SIZE);
    whole.keepIn(this.summaries, BLOCKS);

    const spread = whole.max - whole.min;
    const Narrowest = spread < 2 ** 8 ? Uint8Array : spread < 2 ** 16 ? Uint16Array : Uint32Array;
    const narrow = new Narrowest(CHUNK_SIZE);
    for (let i = 0; i < CHUNK_SIZE; i++) {
      narrow[i] = this.at(i) - whole.min;
      if (whole.min + (narrow[i] ?? 0) !== this.at(i)) return;
    }
    this.base = whole.min;
    this.offsets = spread === 0 ? ZEROS : narrow;
  }
}
