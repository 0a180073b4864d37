import { Chunk, CHUNK_SIZE } from './chunk';
import type { Collector } from './summary';

/** Masks an index down to its place in a chunk. That holds past 2^32 too. */
const IN_CHUNK = CHUNK_SIZE - 1;

/** A growing list of numbers whose oldest can leave. An index stays the same for as long as its value stays. */
export class Column {
  /** The index of the oldest value, and the one after the newest. */
  start = 0;
  end = 0;
  private readonly chunks: Chunk[] = [];
  private fullBytes = 0;

  get bytes(): number {
    return this.fullBytes + (this.chunkOf(this.end)?.bytes ?? 0);
  }

  at(index: number): number {
    return index < this.end ? (this.chunkOf(index)?.at(index & IN_CHUNK) ?? NaN) : NaN;
  }

  residueAt(index: number): number {
    return this.chunkOf(index)?.residueAt(index & IN_CHUNK) ?? 0;
  }

  append(values: Float64Array, residues?: Int16Array): void {
    for (let from = 0; from < values.length;) {
      const chunk = this.chunkOf(this.end) ?? this.addChunk();
      const to = Math.min(values.length, from + CHUNK_SIZE - chunk.length);
      chunk.append(values.subarray(from, to), residues?.subarray(from, to));
      if (chunk.length === CHUNK_SIZE) this.fullBytes += chunk.bytes;
      this.end += to - from;
      from = to;
    }
  }

  /** Forgets the oldest chunk, which must be full. */
  dropChunk(): void {
    this.fullBytes -= this.chunks.shift()?.bytes ?? 0;
    this.start += CHUNK_SIZE;
  }

  collect<Into extends Collector>(start: number, end: number, into: Into): Into {
    for (let from = start; from < end;) {
      const offset = from & IN_CHUNK;
      const count = Math.min(end - from, CHUNK_SIZE - offset);
      this.chunkOf(from)?.collect(offset, offset + count, into);
      from += count;
    }
    return into;
  }

  slice(start: number, end: number): Float64Array {
    const values = new Float64Array(end - start);
    for (let i = start; i < end; i++) values[i - start] = this.at(i);
    return values;
  }

  sliceResidues(start: number, end: number): Int16Array | undefined {
    let residues: Int16Array | undefined;
    for (let i = start; i < end; i++) {
      const residue = this.residueAt(i);
      if (residue !== 0) (residues ??= new Int16Array(end - start))[i - start] = residue;
    }
    return residues;
  }

  private chunkOf(index: number): Chunk | undefined {
    return this.chunks[Math.floor((index - this.start) / CHUNK_SIZE)];
  }

  private addChunk(): Chunk {
    const chunk = new Chunk();
    this.chunks.push(chunk);
    return chunk;
  }
}
