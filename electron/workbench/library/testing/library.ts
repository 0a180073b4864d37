import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { fixtureText } from '@shared/eds/testing/fixtures';
import { EdsLibrary } from '../eds-library';

/** A library whose folder does not exist yet. */
export async function emptyLibrary() {
  const home = await mkdtemp(join(tmpdir(), 'eds-library-'));
  onTestFinished(() => rm(home, { recursive: true }));
  const folder = join(home, 'eds');
  return { home, folder, library: await EdsLibrary.open(folder) };
}

export const thermostat = (productCode = 7) =>
  Buffer.from(fixtureText('clean').replace('ProdCode = 7', `ProdCode = ${productCode}`));
