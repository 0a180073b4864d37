import type { FileKind } from '@shared/contract/shell';
import { PIECE_BYTES } from '@shared/shell/files';
import { download } from './files';
import { call } from './index';

/** Copies a file of the user's into the workbench's folder. */
export async function copyIn(kind: FileKind, name: string, file: Blob): Promise<void> {
  for (let offset = 0, last = false; !last; offset += PIECE_BYTES) {
    const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
    last = offset + PIECE_BYTES >= file.size;
    await call('shell.writePiece', { kind, name, offset, bytes, last });
  }
}

/** Hands a file of the workbench's folder to the browser as a download. */
export async function copyOut(kind: FileKind, name: string): Promise<void> {
  // Unlike arrays, blobs may go to the disk, so a long recording does not fill the memory.
  const pieces: Blob[] = [];
  do {
    const bytes = await call('shell.readPiece', { kind, name, offset: pieces.length * PIECE_BYTES });
    pieces.push(new Blob([bytes.slice()]));
  } while (pieces.at(-1)?.size === PIECE_BYTES);
  download(name, new Blob(pieces, { type: 'application/octet-stream' }));
}
