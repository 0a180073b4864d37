import path from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

async function inBothThemes(page: Page, look: (theme: string) => Promise<unknown>): Promise<void> {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await look(colorScheme);
  }
  await page.emulateMedia({ reducedMotion: null });
}

/** With SCREENSHOTS=FOLDER, saves NAME-light.png and NAME-dark.png there. Otherwise it does nothing. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  await inBothThemes(page, (theme) =>
    page.screenshot({ path: path.join(folder, `${name}-${theme}.png`), animations: 'disabled' }),
  );
}

/** Fails on a serious or critical violation that axe finds, in either theme. */
export function expectAccessible(page: Page): Promise<void> {
  return inBothThemes(page, async (theme) => {
    // The usual mode opens a second page, which Electron does not allow.
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
    expect(serious, `accessibility in the ${theme} theme`).toEqual([]);
  });
}
