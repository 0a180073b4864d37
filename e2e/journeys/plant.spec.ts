import { expect, test } from '../support/journey';
import { button, livePosition } from '../support/steps';

test.use({ demo: true });

test('the demo plant turns a shaft, raises a fault and loses a cable, and the tool sees each', async ({
  page,
}) => {
  await page.getByText('192.168.0.21', { exact: true }).first().click();
  await button(page, 'Demo plant').click();
  const plant = page.getByRole('region', { name: 'Demo plant controls' });
  await expect(livePosition(page)).toContainText(/6\s052\s151/);

  await button(plant, 'Turn').click();
  await plant.getByRole('button', { name: 'Jump' }).click();
  await expect(livePosition(page)).toContainText(/6\s059\s199/);
  await plant.getByRole('button', { name: 'Run' }).click();
  await expect(page.getByRole('region', { name: 'Position' })).toContainText('60.0 rpm');

  await plant.getByRole('radio', { name: 'Major' }).click();
  await expect(page.getByRole('region', { name: 'LEDs' })).toContainText('steady red');
  await plant.getByRole('radio', { name: 'Pulled' }).click();
  await expect(page.getByRole('alert').first()).toContainText('192.168.0.21');
  await plant.getByRole('button', { name: 'Close the controls' }).click();
  await expect(plant).toBeHidden();
});
