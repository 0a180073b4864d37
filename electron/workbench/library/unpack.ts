import { setImmediate } from 'node:timers/promises';
import { Gunzip, Unzip, UnzipInflate, type UnzipFile } from 'fflate';
import { ByteWriter } from '@shared/bytes';
import { isImportable } from '@shared/contract/library';
import { EDS_LIMITS } from '@shared/eds/limits';
import { invalid, isFailure, type Failure } from '@shared/problem';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

const ZIP_LIMITS = { unpackedBytes: 256 * 2 ** 20, files: 5000, nesting: 3 } as const;

/** Deflate expands at most 1,032 times, so one step makes at most 4 MB before the limits are checked. */
const STEP_BYTES = 4096;

/** What is left for an archive and those inside it. The sizes that an archive states are not trusted. */
interface Allowance {
  bytes: number;
  files: number;
}

function tooLarge(what: string): Failure {
  return invalid('zip-limit', `The archive ${what}.`, {
    cause: 'That is far beyond any set of EDS files.',
    remedy: 'If you trust it, unpack it yourself and import the EDS files that you need.',
  });
}

function damaged(): Failure {
  return invalid('zip-damaged', 'The archive cannot be unpacked.', {
    cause: 'It is cut off, damaged, protected by a password or packed by an unusual method.',
    remedy: 'Download it again, or unpack it with another program and import the folder.',
  });
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Feeds a decompressor in steps, and lets the sockets have their turn in between. */
async function feed(bytes: Uint8Array, to: { push(piece: Uint8Array, last: boolean): void }): Promise<void> {
  try {
    for (let start = 0; start < bytes.length; start += STEP_BYTES) {
      to.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
      await setImmediate();
    }
  } catch (error) {
    throw isFailure(error) ? error : damaged();
  }
}

function append(file: ByteWriter, piece: Uint8Array): void {
  if (file.length + piece.length > EDS_LIMITS.bytes) {
    throw tooLarge(`holds a file larger than ${EDS_LIMITS.bytes / 2 ** 20} MB`);
  }
  file.bytes(piece);
}

async function unzipOne(archive: Uint8Array, allowance: Allowance): Promise<NamedBytes[]> {
  const files: NamedBytes[] = [];
  const take = (entry: UnzipFile): void => {
    if (--allowance.files < 0) throw tooLarge(`holds more than ${ZIP_LIMITS.files} files`);
    if (!isImportable(entry.name)) return;
    const file = new ByteWriter();
    entry.ondata = (error, piece, last): void => {
      // The decompressor hands what we throw back to us.
      if (error) throw error;
      allowance.bytes -= piece.length;
      if (allowance.bytes < 0)
        throw tooLarge(`unpacks to more than ${ZIP_LIMITS.unpackedBytes / 2 ** 20} MB`);
      append(file, piece);
      if (last) files.push({ name: entry.name, bytes: file.finish() });
    };
    entry.start();
  };
  const unzip = new Unzip(take);
  unzip.register(UnzipInflate);
  await feed(archive, unzip);
  if (Buffer.from(archive.subarray(-0x10016)).lastIndexOf('PK\x05\x06') < 0) throw damaged();
  return files;
}

async function unzipNested(archive: Uint8Array, allowance: Allowance, depth: number): Promise<NamedBytes[]> {
  if (depth > ZIP_LIMITS.nesting) throw tooLarge(`nests archives more than ${ZIP_LIMITS.nesting} deep`);
  const files: NamedBytes[] = [];
  for (const file of await unzipOne(archive, allowance)) {
    const inner = isZip(file.bytes) ? await unzipNested(file.bytes, allowance, depth + 1) : undefined;
    files.push(...(inner?.map(({ name, bytes }) => ({ name: `${file.name}/${name}`, bytes })) ?? [file]));
  }
  return files;
}

/** The EDS files of a zip, and of the zips in it, with their paths. Nothing is written to disk. */
export function unzipEds(archive: Uint8Array): Promise<NamedBytes[]> {
  return unzipNested(archive, { bytes: ZIP_LIMITS.unpackedBytes, files: ZIP_LIMITS.files }, 1);
}

/** The first file of a gzip stream. A device puts its icon behind its EDS. */
export async function gunzipFirst(packed: Uint8Array): Promise<Uint8Array> {
  const first = new ByteWriter();
  let later: ByteWriter | undefined;
  const gunzip = new Gunzip((piece) => append(later ?? first, piece));
  gunzip.onmember = (): void => void (later ??= new ByteWriter());
  await feed(packed, gunzip);
  return first.finish();
}
