import { expect } from '@playwright/test';
import { button, colourAt, goTo, menu, stored, structure, undo } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('a repair is previewed, takes the labels along, and is one undo step', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await page.getByRole('option', { name: 't1' }).click();
  await menu(page, 'Layer', 'Repair the sphinx position…');
  await page.getByRole('checkbox', { name: 'labels' }).check();
  await expect(page.getByRole('table', { name: 'Header' })).toContainText('→ RSA, left-handed');

  const isBrightUnder = async (row: string, letter: string) => {
    const slice = page.getByRole('group', { name: row }).getByRole('img', { name: 'Coronal' });
    const [whole, mark] = [await slice.boundingBox(), await slice.getByText(letter).boundingBox()];
    const x = whole.x + whole.width * (mark.x < whole.x + whole.width / 2 ? 0.2 : 0.8);
    return (await colourAt(page, [x, whole.y + 0.8 * whole.height]))[1] > 128;
  };
  expect([await isBrightUnder('Before', 'L'), await isBrightUnder('After', 'L')]).toEqual([
    true,
    false,
  ]);

  await button(page, 'Apply').click();
  await expect(page.getByText('stored RSA')).toBeVisible();
  await stored(page);
  await goTo(page, [10, 8, 6]);
  await expect(structure(page)).toContainText('Cube');
  await undo(page);
  await goTo(page, [-10, 6, 8]);
  await expect(structure(page)).toContainText('Cube');

  await menu(page, 'Layer', 'Flip left and right…');
  await expect(button(page, 'Flip left and right')).toBeDisabled();
});
