import { expect } from '@playwright/test';
import { button, drag, goTo } from '../support/driving.ts';
import { data, hasData } from '../support/places.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('keys, covers and mirrors make no edit that the user did not mean', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await page.getByLabel('Label name').fill('oops');
  await page.keyboard.press('Escape');
  await expect(page.getByLabel('Label name')).toHaveValue('Cube');

  await button(page, 'Brush').click();
  await page.getByRole('textbox', { name: 'Diameter' }).fill('1');
  await page.keyboard.press('Enter');
  await page.keyboard.press('5');
  await expect(button(page, 'Eraser')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('textbox', { name: 'Diameter' })).toHaveValue('1');

  await goTo(page, [-10, 6, 8]);
  for (let n = 0; n < 2; n++) await button(page, 'Lower layer').click();
  await drag(page, 'Coronal', [[0, 0]]);
  await expect(page.getByText('t1 covers labels')).toBeVisible();

  await button(page, 'Right').click();
  await button(page, 'Preview').click();
  await expect(page.getByText('Cube (1) vanishes')).toBeVisible();
  await button(page, 'Protect all').click();
  await expect(page.getByText('Changes 0 voxels')).toBeVisible();
  await expect(button(page, 'Undo')).toBeDisabled();
});

test('an offset between the sides is suggested, and taken with one click', async ({ start }) => {
  test.skip(!hasData, 'It needs INIA19.');
  const { page } = await start.browser(data.inia);
  await button(page, 'Preview').click();
  await button(page, 'Pair by offset 1000').click();
  await expect(page.getByRole('row', { name: '1 Label 1 1001 Label 1001' })).toBeAttached();
});
