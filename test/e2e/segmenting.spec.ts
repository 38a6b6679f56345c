import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { PUTAMEN } from '../../core/demo/head.ts';
import { distance, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { button, drag, goTo, stored, structure, undo } from '../support/driving.ts';
import { SPHINX } from '../support/posed-head.ts';
import { smallHead } from '../support/small-head.ts';
import { test } from './fixtures.ts';

test('a scan is segmented, and only what follows a corrected mask runs again', async ({
  start,
  folder,
}) => {
  const { path } = await smallHead(folder);
  const { page, choose } = await start.browser(path('scan.nii'));
  const step = (name: string) => page.getByRole('listitem', { name, exact: true });
  const show = (name: string) => step(name).getByRole('button').first().click();
  const [x, y, z] = PUTAMEN.centreMm;
  const [leftMm, rightMm] = [-x, x].map((each) => transformPoint(SPHINX, [each, y, z]));
  const stroke = async (tool: string, name: string, pointMm: Vec3) => {
    await show(name);
    await goTo(page, pointMm);
    await button(page, tool).click();
    await drag(page, 'Axial', [
      [-1, 0],
      [1, 0],
    ]);
    await page.mouse.move(0, 0);
    await stored(page);
  };
  const runs: string[][] = [];
  page.on('request', (request) => {
    const stages = /"stages":(\[.*?\])/.exec(request.postData() ?? '');
    if (stages) runs.push(JSON.parse(stages[1]));
  });

  await page.getByRole('tab', { name: 'Segment' }).click();
  await choose(() => button(page, 'Template from a folder…').click(), path('demo'));
  await button(page, 'Segment').click();
  await expect(button(page, 'Regions')).toBeEnabled({ timeout: 120_000 });
  await goTo(page, leftMm);
  await expect(structure(page)).toContainText('Grey matter');

  await stroke('Brush', 'Vessels', rightMm);
  await stroke('Eraser', 'Brain', leftMm);
  await page.reload();
  await page.getByRole('tab', { name: 'Segment' }).click();
  await expect(step('Brain')).toHaveText('BrainEdited');
  await expect(step('Bias and tissues')).toContainText('Out of date');
  await button(page, 'Run 6 steps').click();
  await expect(page.getByRole('dialog')).toContainText('Vessel mask');
  await button(page, 'Run').click();
  await expect(button(page, 'Regions')).toBeEnabled({ timeout: 120_000 });
  expect(runs[1]).toEqual(['tissue', 'fiveClasses', 'vessels', 'cortex', 'thickness', 'atlases']);
  await expect(step('Brain')).toHaveText('BrainEdited');
  await show('Vessels');
  await goTo(page, rightMm);
  await expect(structure(page)).toContainText('Vessels');
  await show('Bias and tissues');
  await goTo(page, leftMm);
  await expect(structure(page)).not.toContainText('Grey matter');

  await button(page, 'Regions').click();
  const regions = page.getByRole('region', { name: 'Regions' });
  await regions.getByRole('button', { name: 'Right' }).click({ timeout: 60_000 });
  await regions.getByRole('row', { name: 'Putamen' }).click();
  await expect(structure(page)).toContainText('Putamen');
  const cursor = await page.getByRole('textbox', { name: 'Cursor' }).inputValue();
  expect(distance(cursor.split(',').map(Number) as Vec3, rightMm)).toBeLessThan(6);
  await choose(() => button(page, 'Export CSV…').click(), path('regions.csv'));
  await expect(page.getByText('Exported')).toBeVisible();
  expect(readFileSync(path('regions.csv'), 'utf8')).toMatch(/Putamen,\w*,left,/);
  await button(page, 'QC page…').click();
  await expect(page.getByRole('document', { name: 'QC page' })).toContainText(
    'Brain mask, Vessel mask',
  );
  await button(page, 'Close').click();

  await undo(page);
  await expect(button(page, 'Run 6 steps')).toBeVisible();
});
