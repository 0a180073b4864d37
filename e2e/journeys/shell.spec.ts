import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from '../support/journey';
import { expectAccessible, screenshot } from '../support/look';
import { addByAddress, button, openTab } from '../support/steps';

test('the menu saves diagnostics with the log', async ({ app }) => {
  const { name, bytes } = await app.exported(() => app.menu('Save diagnostics…'));
  expect(name).toMatch(/^encoder-workbench-diagnostics-[\d-]+\.zip$/);
  expect(strFromU8(unzipSync(bytes)['workbench.log'])).toContain('Started');
});

test.describe('in a browser', () => {
  test.skip(({ shell }) => shell !== 'browser', 'Electron has a menu bar and native dialogs.');

  test('a button and shortcuts stand in for the menu bar', async ({ page }) => {
    await button(page, 'Menu').click();
    await screenshot(page, 'menu');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.keyboard.press('ControlOrMeta+5');
    await expect(page.getByRole('button', { name: 'Journal' })).toHaveAttribute('aria-current', 'page');
  });

  test('a recording is brought in, downloaded, and replaced only after a question', async ({
    page,
    app,
    home,
    simulate,
  }) => {
    const name = 'Förderer 2, the long run after the gearbox and the coupling.csv';
    const rows = Array.from({ length: 90_000 }, (_, row) => `${row / 100},Conveyor,${row}\n`);
    const content = `time,device,position\n${rows.join('')}`;
    writeFileSync(path.join(home, name), content);
    await addByAddress(page, (await simulate('ocd')).address);
    await openTab(page, 'Trend');

    await button(page, 'Open a recording').click();
    await page.getByLabel('File name').fill('missing');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert')).toContainText('There is no missing.csv here.');
    await screenshot(page, 'files-empty');
    await app.pickFiles(() => button(page, 'Bring in a file…').click(), path.join(home, name));
    await expect(page.getByRole('dialog', { name })).toContainText('Position');
    await page.keyboard.press('Escape');

    await button(page, 'Start trend').click();
    await button(page, 'Record…').click();
    const downloaded = await app.exported(() => button(page, `Download ${name}`).click());
    expect(downloaded.bytes.equals(Buffer.from(content))).toBe(true);
    await page.getByLabel('File name').fill('../outside');
    await button(page, 'Save').click();
    await expect(page.getByRole('alert')).toContainText('cannot be the name of a recording');
    await button(page, name).click();
    await screenshot(page, 'files');
    await expectAccessible(page);
    await button(page, 'Save').click();
    await page
      .getByRole('dialog', { name: `Replace ${name}?` })
      .getByRole('button', { name: 'Cancel' })
      .click();
    await button(page, 'Cancel').click();
    expect(readFileSync(path.join(home, 'files', name), 'utf8') === content).toBe(true);
  });
});
