import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test as base, expect, type Browser, type Page } from '@playwright/test';
import { startCli, type Outcome, type Program } from './programs';
import { launchChromium, launchInBrowser, launchInElectron, type Shell, type Trigger } from './shells';

export { expect };

export interface Options {
  shell: 'browser' | 'electron';
  /** Starts with the demo plant open: `test.use({ demo: true })`. */
  demo: boolean;
}

export interface App extends Shell {
  /** Answers `pickFiles` with these files, or with this folder. */
  pickFiles(trigger: Trigger, ...files: string[]): Promise<void>;
  /** Kills the app and starts it again with the same home folder. Gives the new page. */
  restart(): Promise<Page>;
}

interface Fixtures {
  /** This test's own, empty home folder. */
  home: string;
  app: App;
  /** Runs the command line to its end, with this test's home folder. */
  cli(...args: string[]): Promise<Outcome>;
  /** Serves a simulated encoder on loopback until the test ends: `simulate('ocd', '--rpm', '60')`. */
  simulate(family: string, ...args: string[]): Promise<Program & { address: string }>;
}

/** Chromium reports a breach of the content security policy as a console error, too. */
function collectErrors(page: Page, errors: string[]): void {
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
}

/** Every journey gets a workbench of its own, and fails if the page or the log reports an error. */
export const test = base.extend<Options & Fixtures, { sharedBrowser: () => Promise<Browser> }>({
  shell: ['browser', { option: true }],
  demo: [false, { option: true }],

  // Started on first use, since the `electron` project needs no browser.
  sharedBrowser: [
    async ({ playwright }, use) => {
      let browser: Promise<Browser> | undefined;
      await use(() => (browser ??= launchChromium(playwright.chromium)));
      await (await browser)?.close();
    },
    { scope: 'worker' },
  ],

  home: async ({ shell }, use) => {
    const home = mkdtempSync(path.join(os.tmpdir(), `encoder-workbench-${shell}-`));
    await use(home);
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  },

  app: async ({ shell, demo, home, sharedBrowser }, use, testInfo) => {
    const errors: string[] = [];
    const launch = { home, args: demo ? ['--demo'] : [], watch: (page: Page) => collectErrors(page, errors) };
    const start = async () =>
      shell === 'electron' ? launchInElectron(launch) : launchInBrowser(await sharedBrowser(), launch);
    const app: App = {
      ...(await start()),
      pickFiles: async (trigger, ...files) => {
        const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), trigger()]);
        await chooser.setFiles(files);
      },
      restart: async () => {
        await app.kill();
        return Object.assign(app, await start()).page;
      },
    };
    await use(app);
    if (testInfo.status !== testInfo.expectedStatus)
      await app.page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => undefined);
    await app.kill();
    expect(errors, 'errors in the page').toEqual([]);
    expect(readFileSync(path.join(home, 'logs/workbench.log'), 'utf8')).not.toMatch(/^\S+ error /m);
  },

  page: ({ app }, use) => use(app.page),

  cli: ({ home }, use) => use((...args) => startCli(home, args).ended),

  simulate: async ({ home }, use) => {
    const running: Program[] = [];
    await use(async (family, ...args) => {
      // Ten addresses apart, which leaves room for `--count`.
      const address = `127.0.0.${10 * (running.length + 1)}`;
      const program = startCli(home, ['simulate', family, '--listen', address, ...args]);
      running.push(program);
      await program.printed(/^ready/m);
      return { ...program, address };
    });
    await Promise.all(running.map((program) => program.stop()));
  },
});
