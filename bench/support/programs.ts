import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';

/** An empty folder that lasts as long as the benchmark. It is also the home of the programs started here. */
export const scratch = mkdtempSync(path.join(os.tmpdir(), 'encoder-workbench-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true }));

/** Starts the built command line. */
export function cli(...args: string[]): ChildProcessByStdio<null, Readable, null> {
  const env = { ...process.env, ENCODER_WORKBENCH_HOME: scratch };
  return spawn(process.execPath, ['dist/cli/index.js', ...args], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
}

/** Runs `work` once the command has printed a line that matches, and then ends the command. */
export async function whileRunning<T>(
  args: string[],
  ready: RegExp,
  work: (match: string) => Promise<T>,
): Promise<T> {
  const program = cli(...args);
  const ended = once(program, 'close');
  try {
    for await (const line of createInterface(program.stdout)) {
      const [match] = ready.exec(line) ?? [];
      if (match) return await work(match);
    }
    throw new Error(`"${args.join(' ')}" did not start. macOS has no loopback addresses beyond 127.0.0.1.`);
  } finally {
    program.kill('SIGKILL');
    await ended;
  }
}

/** Serves turning OCDs on loopback, from `first` on, while `work` runs. */
export function withEncoders<T>(
  first: string,
  count: number,
  rpm: number,
  work: () => Promise<T>,
): Promise<T> {
  return whileRunning(
    ['simulate', 'ocd', '--listen', first, '--count', String(count), '--rpm', String(rpm)],
    /^ready/,
    work,
  );
}
