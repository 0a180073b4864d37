import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './run.js';

const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];

/** Without these, Chromium calls home at every start. */
export const QUIET_CHROMIUM = [
  '--no-first-run',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** @returns {string | undefined} the browser in `CHROMIUM_PATH`, or an installed one of the Chromium family */
export function findChromium() {
  const { CHROMIUM_PATH, PATH = '', ProgramFiles, LOCALAPPDATA } = process.env;
  /** @type {(folders: (string | undefined)[], names: string[]) => string[]} */
  const within = (folders, names) =>
    names.flatMap((name) => folders.filter(Boolean).map((folder) => path.join(folder, name)));
  const candidates = [
    ...within(PATH.split(path.delimiter), ON_PATH),
    ...within([ProgramFiles, process.env['ProgramFiles(x86)'], LOCALAPPDATA], ON_WINDOWS),
    ...ON_MACOS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ];
  return CHROMIUM_PATH ?? candidates.find((file) => existsSync(file));
}

/** @returns {string | undefined} Electron's binary, if it has been downloaded. This starts no download. */
export function findElectron() {
  const folder = path.join(ROOT, 'node_modules/electron');
  const record = path.join(folder, 'path.txt');
  const binary = existsSync(record) && path.join(folder, 'dist', readFileSync(record, 'utf8'));
  return binary && existsSync(binary) ? binary : undefined;
}
