import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { PUTAMEN } from '../../core/demo/head.ts';
import { secondAnimal } from '../../core/demo/second-animal.ts';
import { distance, type Vec3 } from '../../core/geometry/affine.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import {
  button,
  colourAt,
  drag,
  goTo,
  menu,
  ruler,
  stored,
  structure,
  type,
} from '../support/driving.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

const verdict = (page: Page) => page.getByRole('status', { name: 'Verdict' });
const layerRows = (page: Page) => page.getByRole('listbox', { name: 'Layers' }).getByRole('option');
const cursorMm = async (page: Page) =>
  (await page.getByRole('textbox', { name: 'Cursor' }).inputValue()).split(',').map(Number) as Vec3;

test('on the desktop, the second animal gets the atlas where its putamen lies', async ({
  start,
  folder,
}) => {
  test.skip(!hasElectron, 'It needs Electron and a display.');
  const { page, choose } = await start.desktop('--demo');
  await button(page, 'Align').click();
  await button(page, 'Try it on a second synthetic animal').click();
  await button(page, 'Run').click();
  await expect(verdict(page)).toContainText('Good alignment');

  const [x, y, z] = PUTAMEN.centreMm;
  await goTo(page, [-x, y, z]);
  await button(page, 'Accept').click();
  await expect(layerRows(page)).toHaveCount(10);
  await stored(page);
  await expect(button(page, 'Curate')).toHaveAttribute('aria-pressed', 'true');
  await expect(structure(page)).toContainText('Putamen');
  const inDemoMm = pointMapper(secondAnimal().toDemo)(await cursorMm(page));
  expect(distance(inDemoMm, [-x, y, z])).toBeLessThan(0.6);

  await page.keyboard.press('Control+z');
  await expect(layerRows(page)).toHaveCount(7);
  await page.keyboard.press('Control+y');
  await expect(layerRows(page)).toHaveCount(10);
  await button(page, 'Align').click();
  await page.waitForTimeout(400);
  await page.reload();
  await expect(button(page, 'Accepted')).toBeDisabled();
  await choose(() => button(page, 'Export the transform…').click(), join(folder, 'out'));
  await expect(page.getByText('"earbar apply" takes that folder')).toBeVisible();
  expect(readdirSync(join(folder, 'out'))).toContain('1InverseWarp.nii.gz');
});

test('nudges and landmarks move the scan by what the hand did, and are not lost', async ({
  start,
  folder,
}) => {
  const { page, choose } = await start.browser(...(await writePhantom(folder)));
  await button(page, 'Align').click();
  await page.getByRole('combobox', { name: 'Template' }).selectOption('t2');
  await goTo(page, [0, 0, 0]);
  await button(page, 'Flicker').click();
  await button(page, 'Blend').click();
  await page.getByRole('slider', { name: 'Scan' }).fill('1');
  const place = await ruler(page, 'Coronal');
  const isBright = async (rightMm: number) => (await colourAt(page, place(rightMm, 5)))[0] > 200;
  await expect.poll(() => isBright(-3)).toBe(true);
  expect(await isBright(3)).toBe(false);

  await button(page, 'Nudge').click();
  await drag(page, 'Coronal', [
    [2, 2],
    [8, 2],
  ]);
  await expect(page.getByRole('textbox', { name: 'Shift x' })).toHaveValue('6');
  await expect.poll(() => isBright(5)).toBe(true);
  expect(await isBright(7)).toBe(false);
  await drag(
    page,
    'Axial',
    [
      [10, 0],
      [0, 10],
    ],
    'right',
  );
  await expect(page.getByRole('textbox', { name: 'Turn z' })).toHaveValue('90');
  await expect(page.getByRole('textbox', { name: 'Shift y' })).toHaveValue('6');
  await type(page, 'Turn z', '0');

  const meanErrorMm = async () =>
    parseFloat((await page.getByText('Mean error').innerText()).slice(11));
  // The scan now lies 6 mm forward, so its point at y = -6 is the one that the click finds.
  await button(page, 'Landmark').click();
  await drag(page, 'Coronal', [[-10, 4]]);
  await drag(page, 'Coronal', [[-2, 4]]);
  await expect.poll(meanErrorMm).toBeCloseTo(0, 1);
  await page.getByRole('combobox', { name: 'Start' }).selectOption('Nudged pose');
  await expect.poll(meanErrorMm).toBeCloseTo(8, 0);
  await menu(page, 'Tools', 'Reset the pose');
  await expect.poll(meanErrorMm).toBeCloseTo(10, 0);
  await page.waitForTimeout(400);
  await page.reload();
  await button(page, 'Landmark').click();
  await expect.poll(meanErrorMm).toBeCloseTo(10, 0);

  writeFileSync(join(folder, 'scan.csv'), 'name,x,y,z\nB,-4,0,0\nA,0,0,1\n');
  writeFileSync(join(folder, 'template.csv'), 'name,r,a,s\nA,0,0,0\nB,1,0,0\n');
  await choose(() => button(page, 'Load…').click(), 'scan.csv');
  await button(page, 'LPS').click();
  await button(page, 'Read the points').click();
  await choose(() => page.getByText("Open the template's landmarks").waitFor(), 'template.csv');
  await button(page, 'Drop them').click();
  await expect(page.getByRole('list', { name: 'Landmarks' })).toHaveText(
    /A\s*1.00 mm\s*B\s*3.00 mm/,
  );

  const load = async (scan: string, template: string) => {
    writeFileSync(join(folder, 'scan.csv'), `name,r,a,s\n${scan}`);
    writeFileSync(join(folder, 'template.csv'), `name,r,a,s\n${template}`);
    await choose(() => button(page, 'Load…').click(), 'scan.csv');
    await choose(() => page.getByText("Open the template's landmarks").waitFor(), 'template.csv');
    await button(page, 'Drop them').click();
    await page.getByRole('combobox', { name: 'Start' }).selectOption('Landmarks');
  };
  await load('A,0,0,0\nB,0,5,0\nC,-5,0,0', 'A,0,0,0\nB,5,0,0\nC,0,5,0');
  await expect.poll(meanErrorMm).toBe(0);
  await load('A,0,0,0\nB,1,0,0\nC,2,0,0', 'A,0,0,0\nB,1,0,0\nC,2,0,0');
  await expect(page.getByText('lie along one line')).toBeVisible();
});

test('a run can be cancelled, and a failed one ranks last and is not accepted by a slip', async ({
  start,
}) => {
  const { page } = await start.browser();
  await menu(page, 'File', 'Open the demo');
  await button(page, 'Align').click();
  await button(page, 'Try it on a second synthetic animal').click();
  const ranking = page.getByRole('list', { name: 'Ranking' }).getByRole('listitem');
  await button(page, 'Try several…').click();
  await button(page, 'Run 5 settings').click();
  await expect(page.getByText('Default (1 of 5)')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Run')).toBeEnabled();
  expect(await ranking.count()).toBeLessThan(5);
  while (await ranking.count()) await ranking.getByRole('button').last().click();

  await button(page, 'Rigid').click();
  await button(page, 'Nudge').click();
  await type(page, 'Turn x', '180');
  await button(page, 'Run').click();
  await expect(verdict(page)).toContainText(/The alignment failed.*Unaided tries every pose/);
  await button(page, 'Accept anyway…').click();
  await expect(page.getByRole('dialog')).toContainText('will lie in the wrong place');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();

  await button(page, 'Reset').click();
  await button(page, 'Run').click();
  await expect(ranking).toHaveText([/Rigid\s*0/, /Rigid, from a pose/]);
  await expect(layerRows(page)).toHaveCount(7);

  // One pair placed on a result keeps that result's turn, so its start matches the result.
  await button(page, 'Landmark').click();
  for (let n = 0; n < 2; n++) await drag(page, 'Coronal', [[5, 5]]);
  await expect(button(page, "The landmarks' pose")).toBeVisible();
  await button(page, "The landmarks' pose").click();
  for (let n = 0; n < 2; n++) await drag(page, 'Coronal', [[-15, -5]]);
  await ranking.getByRole('button').first().click();
  await expect(page.getByText(/Mean error 0\.0\d mm/)).toBeVisible();

  await layerRows(page).filter({ hasText: 'Synthetic animal 2' }).first().click();
  await button(page, 'Try several…').click();
  await button(page, 'Run 5 settings').click();
  await button(page, 'Remove layer').click();
  await expect(button(page, 'Run')).toBeDisabled();
  await expect(verdict(page)).toBeHidden();
  await page.keyboard.press('Control+z');
  await expect(verdict(page)).toBeVisible();
  expect(await ranking.count()).toBeLessThan(7);
});
