// For `npm install --global GIT-URL`, npm prepares a temporary clone with a second npm, which inherits
// `--global` and links that clone in place of the package's folder. The clone is deleted, and nothing is
// installed. This runs after the second npm has ended, and puts back the folder and its dependencies.
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './lib/run.js';

const { npm_config_global, npm_config_global_prefix, npm_package_name, _PACOTE_NO_PREPARE_ } = process.env;

if (npm_config_global === 'true' && path.basename(ROOT).startsWith('git-clone') && !_PACOTE_NO_PREPARE_) {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const folder = path.join(npm_config_global_prefix, lib, 'node_modules', npm_package_name);
  if (existsSync(folder) && realpathSync(folder) === ROOT) {
    unlinkSync(folder);
    mkdirSync(folder);
    const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
    for (const [place, { dev }] of Object.entries(packages))
      if (place && !dev && existsSync(place)) cpSync(place, path.join(folder, place), { recursive: true });
  }
}
