import type { EdsSummary } from '../eds/summary';
import type { Problem } from '../problem';

/** What became of one file. Its `name` has the folders and archives that it lay in. */
export type ImportResult = { name: string } & (
  { outcome: 'added' | 'known'; eds: EdsSummary } | { outcome: 'failed'; problem: Problem }
);

/** What is taken from a folder or an archive. macOS leaves `._` files beside the real ones. */
export function isImportable(path: string): boolean {
  return /\.(eds|zip)$/i.test(path) && !/(^|[/\\])\._/.test(path);
}

export const libraryRequests = {};

export type LibraryEvents = Record<never, never>;
