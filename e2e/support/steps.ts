import { expect, type Page } from '@playwright/test';

export const livePosition = (page: Page) => page.getByRole('group', { name: 'Live position' });

export const button = (scope: Pick<Page, 'getByRole'>, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true });

export const goTo = (page: Page, name: string) =>
  button(page.getByRole('navigation', { name: 'Screens' }), name).click();

/** Turns the demo plant's open controls to the device at this address. */
export async function choosePlace(page: Page, address: string) {
  const place = page.getByLabel('Place in the machine');
  await place.selectOption(await place.locator('option', { hasText: address }).getAttribute('value'));
}

export const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** Adds a device by its address, from the first screen or from the device list. */
export async function addByAddress(page: Page, address: string) {
  const first = page.getByRole('button', { name: 'Type an address' });
  const add = button(page, 'Add');
  await first.or(add).waitFor();
  if (await first.isVisible()) await first.click();
  else await add.click().then(() => page.getByRole('menuitem', { name: 'Address or range' }).click());
  await page.getByRole('combobox', { name: 'Address or range' }).fill(address);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
}

/** Runs the plan in the open review dialog, expects it to succeed, and closes the dialog. */
export async function confirmReview(page: Page, action: string) {
  const dialog = page.getByRole('dialog');
  await button(dialog, action).click();
  await expect(dialog.locator('.notice.tone-good')).toBeVisible();
  await button(dialog, 'Close').click();
}

export async function deviceAction(page: Page, name: string) {
  await page.getByRole('button', { name: 'Device actions' }).click();
  await page.getByRole('menuitem', { name }).click();
}
