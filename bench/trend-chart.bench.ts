// Frames a second of the trend's chart, in Chromium without a GPU, beside plain recharts lines.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Playwright from '@playwright/test';
import type * as Esbuild from 'esbuild';
import type { Figures } from './support/chart-page';
import { median, verdict } from './support/figures';

const ROUNDS = 3;

// Both look for files beside their own, so they cannot be bundled.
const load = createRequire(import.meta.url);
const { chromium } = load('@playwright/test') as typeof Playwright;
const { build } = load('esbuild') as typeof Esbuild;
const { findChromium, QUIET_CHROMIUM } = (await import(
  pathToFileURL('scripts/lib/find-program.js').href
)) as {
  findChromium: () => string | undefined;
  QUIET_CHROMIUM: string[];
};

const folder = mkdtempSync(path.join(os.tmpdir(), 'encoder-workbench-bench-'));
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-gpu', ...QUIET_CHROMIUM],
});
try {
  await build({
    entryPoints: { page: 'bench/support/chart-page.tsx' },
    outdir: folder,
    bundle: true,
    minify: true,
    loader: { '.eds': 'text' },
  });
  const html = path.join(folder, 'page.html');
  writeFileSync(
    html,
    '<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="page.css"><body><script src="page.js"></script>',
  );
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.on('pageerror', (error) => console.error(error));
  await page.goto(pathToFileURL(html).href, { timeout: 300_000 });
  const rounds: Figures[] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await page.evaluate<Figures>('measureRound()'));

  const rate = (name: keyof Figures): number => median(rounds.map((round) => round[name]));
  console.log(
    `8 pens with an hour at 1 kHz, 1200 x 600 pixels, median of ${ROUNDS} rounds; the screen allows 60`,
  );
  verdict('Frames a second, live with 10 s in view', rate('live'), { atLeast: 25 });
  verdict('Frames a second, live with the hour in view', rate('liveHour'), { atLeast: 25 });
  verdict('Frames a second, zooming', rate('zooming'), { atLeast: 25 });
  console.log(`Frames a second, zooming with a minute of history: ${rate('zoomingMinute').toFixed(1)}`);
  console.log(`Frames a second, plain recharts lines of 2,400 points: ${rate('recharts').toFixed(1)}`);
  const slowest = Math.min(rate('live'), rate('liveHour'), rate('zooming'));
  verdict('Our slowest to plain recharts', slowest / rate('recharts'), { atLeast: 3 });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
