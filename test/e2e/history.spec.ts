import { expect } from '@playwright/test';
import { button, chooseLabel, drag, goTo, menu, stored } from '../support/driving.ts';
import { structure, undo } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('an earlier moment is shown read-only, named and restored', async ({ start, folder }) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await chooseLabel(page, 'Cube');
  await goTo(page, [10.25, 6.25, 8.25]);
  await page.keyboard.press('4');
  await drag(page, 'Axial', [
    [-1, 0],
    [1, 0],
  ]);
  await expect(structure(page)).toHaveText('Cube');
  await stored(page);

  const fetched: string[] = [];
  page.on('request', (request) => fetched.push(request.url()));
  await button(page, 'Review').click();
  await page.getByRole('tab', { name: 'History' }).click();
  await expect(page.getByRole('button', { name: /^Paint Cube.*Cube \+[\d.]+ mm³/ })).toBeVisible();
  const banner = page.getByRole('alert', { name: 'An earlier moment' });
  await page.getByRole('button', { name: /^Add t1/ }).click();
  await expect(banner).toContainText('step 1');
  await page.getByRole('button', { name: /^Add labels/ }).click();
  await expect(banner).toContainText('step 3');
  await expect(structure(page)).toHaveText('');
  await expect(button(page, 'Remove layer')).toBeDisabled();
  expect(fetched.filter((url) => url.includes('imageVoxels'))).toEqual([]);

  await button(page, 'Name this version…').click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill('As received');
  await button(page, 'Name it').click();
  await expect(banner).toContainText('As received');
  await button(page, 'Back to now').click();
  await expect(structure(page)).toHaveText('Cube');

  await page.getByRole('region', { name: 'Versions' }).getByText('As received').click();
  await button(page, 'Restore a structure…').click();
  await button(page, 'Next').click();
  await button(page, 'Restore').click();
  await expect(
    page.getByRole('button', { name: /^Restore Cube from "As received"/ }),
  ).toBeVisible();
  await expect(banner).toBeHidden();
  await expect(structure(page)).toHaveText('');
  await menu(page, 'File', 'Compact project');
  await expect(page.getByText(/Compacted|compact already/)).toBeVisible();
  await undo(page);
  await expect(structure(page)).toHaveText('Cube');
});
