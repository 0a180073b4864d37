import { readFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { strToU8, zipSync, type Zippable } from 'fflate';
import { version } from '../../../package.json';
import { logFiles } from './log-file';

/** What a bug report needs: the logs, the versions and the adapters. No project, journal or recording. */
export async function diagnosticsArchive(home: string): Promise<Uint8Array> {
  const system = {
    formatVersion: 1,
    version,
    time: new Date().toISOString(),
    system: `${os.type()} ${os.release()} ${os.arch()}`,
    node: process.versions.node,
    electron: process.versions.electron,
    memory: process.memoryUsage(),
    adapters: os.networkInterfaces(),
  };
  const entries: Zippable = { 'system.json': strToU8(JSON.stringify(system, null, 2)) };
  for (const file of logFiles(home)) {
    const bytes = await readFile(file).catch(() => undefined);
    if (bytes) entries[path.basename(file)] = bytes;
  }
  return zipSync(entries);
}
