import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { earbarJson } from '../support/cli.ts';
import { button, chooseLabel, colourAt, goTo, menu, previewAndApply } from '../support/driving.ts';
import { drag, ruler, stored, structure, type } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

const row = (page: Page, name: string) => page.getByRole('treeitem', { name, exact: true });
const level = (page: Page, name: string) =>
  page.getByRole('group', { name: 'Level' }).getByRole('button', { name });

test('a hierarchy is built, shown by level, rearranged and exported', async ({ start, folder }) => {
  const { page, choose } = await start.browser(...(await writePhantom(folder)));
  await goTo(page, [-9.75, 6.25, 8.25]);
  await chooseLabel(page, 'Cube');
  await previewAndApply(page, 'Split by a plane');
  await expect(structure(page)).toHaveText('anterior Cube‹ Cube');

  // The slice at the cursor is the first of the anterior half.
  const place = await ruler(page, 'Axial');
  const halves = async () => [
    await colourAt(page, place(2, 2)),
    await colourAt(page, place(2, -2)),
  ];
  await expect.poll(async () => new Set((await halves()).map(String)).size).toBe(2);
  await level(page, '1').click();
  await expect(structure(page)).toHaveText('Cube');
  await expect.poll(async () => new Set((await halves()).map(String)).size).toBe(1);

  // Painting the group across its border gives each new voxel to the nearest part.
  await page.keyboard.press('4');
  await drag(page, 'Axial', [
    [4, 3],
    [4, -3],
  ]);
  await page.keyboard.press('.');
  for (const [yMm, part] of [
    [8.25, 'anterior'],
    [4.25, 'posterior'],
  ] as const) {
    await goTo(page, [-5.25, yMm, 8.25]);
    await expect(structure(page)).toHaveText(`${part} Cube‹ Cube`);
  }
  await page.keyboard.press('Control+z');
  await goTo(page, [-9.75, 6.25, 8.25]);

  await chooseLabel(page, 'posterior Cube');
  await page.getByRole('tree').press('Shift+ArrowDown');
  await button(page, 'Group').click();
  await type(page, 'Label name', 'Rest');
  await row(page, 'anterior Cube').dragTo(row(page, 'posterior Cube'));
  await expect(structure(page)).toHaveText('anterior Cube‹ Rest');
  await page.keyboard.press('Shift+V');
  await page.getByLabel('Group', { exact: true }).fill('cube');
  await page.keyboard.press('Enter');
  await expect(structure(page)).toHaveText('anterior Cube‹ Cube');

  await row(page, 'posterior Cube').click();
  await row(page, 'anterior Cube').click({ modifiers: ['Control'] });
  await button(page, 'Merge…').click();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('2,048 voxels');
  await button(page, 'Apply').click();
  await expect(structure(page)).toHaveText('posterior Cube‹ Rest');
  await page.keyboard.press('Control+z');
  await expect(structure(page)).toHaveText('anterior Cube‹ Cube');
  await stored(page);

  await menu(page, 'Hierarchy', "Export labels in CHARM's layout…");
  await page.getByRole('dialog').getByLabel('Name').fill('TOY_in_box');
  await choose(() => button(page, 'Choose a folder').click(), join(folder, 'out'));
  await expect(page.getByText('Exported 7 files')).toBeVisible();
  expect(readFileSync(join(folder, 'out/tables_TOY/TOY_key_table.csv'), 'utf8')).toContain(
    '5: Rest (Rest),4: posterior Cube (posterior_Cube)',
  );
  const coarse = earbarJson(
    'labels',
    'stats',
    join(folder, 'out/supplemental_TOY/TOY_1_in_box.nii.gz'),
  );
  expect(coarse.map(({ name, voxels }) => [name, voxels])).toEqual([
    ['Cube', 2048],
    ['Rest', 2056],
  ]);
});
