import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder of the EDS library, the journal and the settings. The window and the command line share it. */
export function homeFolder(): string {
  const { ENCODER_WORKBENCH_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (ENCODER_WORKBENCH_HOME) return resolve(ENCODER_WORKBENCH_HOME);
  if (process.platform === 'win32')
    return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'encoder-workbench');
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'encoder-workbench');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'encoder-workbench');
}
