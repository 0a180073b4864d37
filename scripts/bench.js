// `npm run bench` runs every bench/NAME.bench.ts. `npm run bench -- NAME... [--FLAG=VALUE...]` runs those named.
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { bundleProgram } from './lib/bundle.js';
import { ROOT, runNode } from './lib/run.js';

const SUFFIX = '.bench.ts';
const OUTDIR = path.join(ROOT, 'dist', 'bench');

const all = readdirSync(path.join(ROOT, 'bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => path.basename(file, SUFFIX));
const flags = process.argv.slice(2).filter((word) => word.startsWith('-'));
const named = process.argv.slice(2).filter((word) => !flags.includes(word));
const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${all.join(', ')}.`);
  process.exit(2);
}

rmSync(OUTDIR, { recursive: true, force: true });
for (const name of named.length > 0 ? named : all) {
  console.log(`\n== ${name}`);
  await bundleProgram({ [name]: `bench/${name}${SUFFIX}` }, OUTDIR);
  if (runNode(['--expose-gc', path.join(OUTDIR, `${name}.js`), ...flags]) !== 0) process.exitCode = 1;
}
