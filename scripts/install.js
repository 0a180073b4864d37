// Installs the locked packages, if one is missing or has another version. It runs before there are any.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, runNode } from './lib/run.js';

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(path.join(ROOT, file), 'utf8'));

const { packages } = readJson('package-lock.json');
const missing = Object.keys(packages[''].devDependencies).some((name) => {
  const manifest = `node_modules/${name}/package.json`;
  return (
    !existsSync(path.join(ROOT, manifest)) ||
    readJson(manifest).version !== packages[`node_modules/${name}`].version
  );
});

if (missing) {
  console.log('Installing packages…');
  // `npm install --global GIT-URL` and `npm pack --dry-run` pass their own settings down to us.
  const here = ['--prefix', ROOT, '--global=false', '--location=project', '--dry-run=false'];
  // Every package that we use ships its binaries, so no install script needs to run.
  const flags = ['--include=dev', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];
  process.exitCode = runNode([process.env.npm_execpath, 'install', ...here, ...flags, '--loglevel=error']);
}
