import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from '../support/journey';
import { expectAccessible, screenshot } from '../support/look';

test('the menu saves diagnostics with the log', async ({ app }) => {
  const { name, bytes } = await app.exported(() => app.menu('Save diagnostics…'));
  expect(name).toMatch(/^encoder-workbench-diagnostics-[\d-]+\.zip$/);
  expect(strFromU8(unzipSync(bytes)['workbench.log'])).toContain('Started');
});

test.describe('in a browser', () => {
  test.skip(({ shell }) => shell !== 'browser', 'Electron has a menu bar and native dialogs.');

  test('a button and shortcuts stand in for the menu bar', async ({ page }) => {
    await page.getByRole('button', { name: 'Menu', exact: true }).click();
    await screenshot(page, 'menu');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.keyboard.press('ControlOrMeta+5');
    await expect(page.getByRole('button', { name: 'Journal' })).toHaveAttribute('aria-current', 'page');
  });
});
