import type { ImportResult } from '@shared/contract/library';
import { attemptAsync, invalid } from '@shared/problem';
import type { EdsLibrary } from './eds-library';
import { gunzipFirst, isGzip, isZip, unzipEds, type NamedBytes } from './unpack';

async function edsFilesIn({ name, bytes }: NamedBytes): Promise<NamedBytes[]> {
  if (isGzip(bytes)) return [{ name: name.replace(/\.gz$/i, ''), bytes: await gunzipFirst(bytes) }];
  if (!isZip(bytes)) return [{ name, bytes }];
  const files = await unzipEds(bytes);
  if (files.length === 0) throw invalid('no-eds', 'The archive holds no .eds file.');
  return files.map((file) => ({ ...file, name: `${name}/${file.name}` }));
}

async function importOne(library: EdsLibrary, { name, bytes }: NamedBytes): Promise<ImportResult> {
  const added = await attemptAsync(() => library.add(name.split(/[/\\]/).at(-1) ?? name, bytes));
  if (!added.ok) return { name, outcome: 'failed', problem: added.problem };
  return { name, outcome: added.value.isNew ? 'added' : 'known', eds: added.value.summary };
}

/** Imports EDS files and archives of them, with a result for each. A bad one does not stop the rest. */
export async function importFiles(
  library: EdsLibrary,
  given: readonly NamedBytes[],
): Promise<ImportResult[]> {
  const results: ImportResult[] = [];
  for (const source of given) {
    const files = await attemptAsync(() => edsFilesIn(source));
    if (!files.ok) results.push({ name: source.name, outcome: 'failed', problem: files.problem });
    else for (const file of files.value) results.push(await importOne(library, file));
  }
  if (results.some(({ outcome }) => outcome === 'added')) await library.commit();
  return results;
}
