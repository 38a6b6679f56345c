import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { newLabel } from '../../core/labels/table.ts';
import { newHeader } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import {
  button,
  chooseOperation,
  colourAt,
  goTo,
  menu,
  previewAndApply,
} from '../support/driving.ts';
import { drag, ruler, stored, structure, type } from '../support/driving.ts';
import { centresOf } from '../support/grids.ts';
import { data, hasData } from '../support/places.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

const panel = (page: Page) => page.getByRole('region', { name: 'Measurement' });
const row = (page: Page, name: string) => panel(page).getByRole('row', { name });
const cursor = (page: Page) => page.getByRole('textbox', { name: 'Cursor', exact: true });

/** The phantom's cube on a grid of 1 mm, with its centre at these x. */
async function writeCubes(path: string, ...centresMm: number[]) {
  const grid = { dims: [40, 40, 40], affine: scaleAndShift([1, 1, 1], [-19.5, -19.5, -19.5]) };
  const ids = Uint8Array.from(centresOf(grid), ([x, y, z]) => {
    const gaps = [Math.min(...centresMm.map((centre) => Math.abs(x - centre))), y - 6, z - 8];
    return +gaps.every((gap) => Math.abs(gap) < 4);
  });
  const table = { levels: 1, labels: [newLabel(1, { name: 'Cube' })] };
  await writeAtlas(path, { grid, header: newHeader(grid), ids, table }, false);
  return path;
}

async function hueAt(page: Page, rightMm: number) {
  const [red, , blue] = await colourAt(page, (await ruler(page, 'Coronal'))(rightMm, 1));
  return red > blue + 120 ? 'orange' : blue > red + 120 ? 'blue' : 'none';
}

test('a comparison asks before it resamples, marks the difference, and exports its table', async ({
  start,
  folder,
}) => {
  const [, , labels] = await writePhantom(folder);
  const { page } = await start.browser(await writeCubes(join(folder, 'moved.nii'), -8), labels);
  await goTo(page, [-10, 6, 8]);
  await menu(page, 'Atlas', 'Comparison');
  await expect(page.getByRole('dialog')).toContainText('moved lies on another grid');
  await button(page, 'Resample').click();
  await expect(row(page, '1 Cube')).toContainText('512.00');
  await expect(row(page, MARKUP)).toContainText('0.000');
  const hues = async () => [await hueAt(page, -3), await hueAt(page, 1), await hueAt(page, 5)];
  await expect.poll(hues).toEqual(['orange', 'none', 'blue']);

  await panel(page).getByRole('button', { name: 'Dice' }).click();
  await expect(panel(page).getByRole('row').nth(1)).toContainText(MARKUP);
  await row(page, MARKUP).click();
  await expect(cursor(page)).toHaveValue(/-8|-7\.75|-8\.25/);
  await goTo(page, [-10, 6, 8]);
  await expect.poll(hues).toEqual(['none', 'none', 'none']);

  await button(page, 'Export CSV…').click();
  await page.getByRole('dialog').getByRole('textbox').fill('dice');
  await button(page, 'Save').click();
  await expect(page.getByText(/Exported .*dice\.csv/)).toBeVisible();
  const cube = readFileSync(join(folder, 'dice.csv'), 'utf8').split('\n')[1].split(',');
  expect([Number(cube[2]), Number(cube[4])]).toEqual([
    expect.closeTo(0.75, 1),
    expect.closeTo(2, 0),
  ]);
});

test('sides are measured, split and joined, and an edit dates the table', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(await writeCubes(join(folder, 'cubes.nii'), -10, 10, 12));
  await menu(page, 'Atlas', 'Asymmetry');
  await expect(row(page, '1 Cube 512.00 640.00 -22.2 0.889 2.00')).toBeVisible();
  await previewAndApply(page, 'Split into sides');
  await expect(button(page, 'Export CSV…')).toBeHidden();
  await button(page, 'Measure again').click();
  await expect(row(page, '1 1001 Cube 512.00 640.00 -22.2')).toBeVisible();
  await goTo(page, [10, 6, 8]);
  await expect(structure(page)).toContainText('Cube (right)');
  await previewAndApply(page, 'Join sides');
  await expect(structure(page)).not.toContainText('(right)');
  await page.keyboard.press('Control+z');
  await expect(structure(page)).toContainText('Cube (right)');
});

test('fusion adds its layers as one undo step, and statistics read its map', async ({
  start,
  folder,
}) => {
  const paths = [-10, -9, -5].map((x, n) => writeCubes(join(folder, `try${n + 1}.nii`), x));
  const { page } = await start.browser(...(await Promise.all(paths)));
  await chooseOperation(page, 'Fusion');
  const form = page.getByRole('form', { name: 'Operations' });
  for (const name of ['try1', 'try2', 'Disagreement'])
    await form.getByRole('checkbox', { name }).check();
  await button(page, 'Make a layer').click();
  await expect(page.getByRole('dialog')).toContainText('disagree in 640 voxels');
  await page.keyboard.press('Escape');
  await menu(page, 'Atlas', 'Statistics');
  // Of its eight slabs, three have every vote and five have two of three.
  await expect(row(page, '1 Cube 512 512.00 -9.00 6.00 8.00 0.2083')).toBeVisible();
  await page.keyboard.press('Control+z');
  await stored(page);
  await expect(panel(page)).toBeHidden();
  await expect(page.getByText(/(Fusion|Disagreement) of try3/)).toHaveCount(0);
});

test('the difference follows the eraser, and its undo', async ({ start, folder }) => {
  const paths = [-8, -10].map((x, n) => writeCubes(join(folder, `try${n + 1}.nii`), x));
  const { page } = await start.browser(...(await Promise.all(paths)));
  await goTo(page, [-10, 6.5, 8]);
  await menu(page, 'Atlas', 'Comparison');
  await expect(row(page, '1 Cube 0.750 0.600 2.00')).toBeVisible();
  const hues = async () => [await hueAt(page, -3), await hueAt(page, 5)];
  await expect.poll(hues).toEqual(['orange', 'blue']);
  await button(page, 'Eraser').click();
  await type(page, 'Diameter', '3');
  await drag(page, 'Coronal', [[-3.5, 1]]);
  await page.mouse.move(0, 0);
  await expect.poll(hues).toEqual(['none', 'blue']);
  await page.keyboard.press('Control+z');
  await expect.poll(hues).toEqual(['orange', 'blue']);
});

test('the desktop measures the level that is shown', async ({ start }) => {
  test.skip(!hasData || !hasElectron);
  const { page } = await start.desktop(data.sarm05);
  await page.getByRole('group', { name: 'Level' }).getByRole('button', { name: '1' }).click();
  await menu(page, 'Atlas', 'Asymmetry');
  await expect(panel(page)).toContainText('at level 1');
  await expect(panel(page).getByRole('row')).toHaveCount(1 + 5);
  await expect(panel(page)).toContainText('Only this side');
});
