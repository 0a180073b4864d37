import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { homeFolder } from '../../home';
import { createBrowserHost } from '../../serve/browser-host';
import { startLog } from '../../workbench/shell/log-file';
import { wholeNumber } from '../arguments';
import { print, say } from '../output';

/** Every file of the bundle lies in dist/cli. */
const RENDERER = fileURLToPath(new URL('../renderer', import.meta.url));
/** SIGHUP is what closing the terminal sends, on Windows too. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

async function serve({ port = 0, demo }: { port?: number; demo?: boolean }, command: Command): Promise<void> {
  const stopped = new Promise((resolve) => STOP_SIGNALS.forEach((signal) => process.on(signal, resolve)));
  const [{ assembleWorkbench }, { servePage }] = await Promise.all([
    import('../../assemble'),
    import('../../serve/server'),
  ]);
  const host = createBrowserHost(startLog(homeFolder(), 'serve'));
  const workbench = await assembleWorkbench(host);
  try {
    if (demo) await workbench.call('networks.openDemo');
    const server = await servePage({ port, folder: RENDERER, bridge: host.extend(workbench), log: host.log });
    say('Open this address in a browser. Ctrl+C ends the workbench.');
    print(command, { url: server.url }, () => server.url);
    await stopped;
    await server.close();
  } finally {
    await workbench.close();
  }
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description("serve the window's interface to a browser on this PC")
    .option('--port <n>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber('A port', 0, 0xffff))
    .option('--demo', 'open the demo plant')
    .action(serve);
}
