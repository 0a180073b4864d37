import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as Playwright from '@playwright/test';

/** Runs `work` on a page of 1366 x 768 pixels, in Chromium without a GPU. */
export async function withPage<T>(
  work: (page: Playwright.Page) => Promise<T>,
  flags: string[] = [],
): Promise<T> {
  // Both look for files beside their own, so they cannot be bundled.
  const { chromium } = createRequire(import.meta.url)('@playwright/test') as typeof Playwright;
  const { findChromium, QUIET_CHROMIUM } = (await import(
    pathToFileURL('scripts/lib/find-program.js').href
  )) as {
    findChromium: () => string | undefined;
    QUIET_CHROMIUM: string[];
  };
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', ...QUIET_CHROMIUM, ...flags],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.on('pageerror', (error) => console.error(error));
    return await work(page);
  } finally {
    await browser.close();
  }
}
