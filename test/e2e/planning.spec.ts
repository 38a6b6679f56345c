import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { PUTAMEN } from '../../core/demo/head.ts';
import { CRANIAL_CAVITY } from '../../core/demo/outlines.ts';
import { VAULT } from '../../core/demo/skull.ts';
import { button, chooseLabel, drag, goTo, menu, stored, type, undo } from '../support/driving.ts';
import { viewOf } from '../support/driving.ts';
import { sceneRuler } from '../support/scenes.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';

const [x, y, z] = PUTAMEN.centreMm;
const [SIN, COS] = [Math.sin(Math.PI / 9), Math.cos(Math.PI / 9)];
/** The demo's fluid, between the brain and the bone. */
const CSF_MM = 0.9;

/** How far from the putamen's centre a shape ends, along a line that leans 20° outwards. */
function depthOf(shape) {
  let mm = 0;
  while (shape(x + mm * SIN, y, z + mm * COS) < 0) mm += 0.005;
  return mm;
}

const field = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });
const valueOf = async (page: Page, name: string) => Number(await field(page, name).inputValue());
const side = (page: Page) => page.getByLabel('Side', { exact: true });
const near = (found, wanted, by) => expect(Math.abs(found - wanted)).toBeLessThanOrEqual(by);

async function startPlan(page: Page) {
  await button(page, 'Plan').click();
  await button(page, 'New plan…').click();
  await page.getByLabel('Animal').fill('<b>M</b> 7');
  await button(page, 'Start').click();
}

async function aimAtLeftPutamen(page: Page) {
  await menu(page, 'Trajectory', 'New trajectory');
  await page.getByLabel('Target structure', { exact: true }).fill('pu');
  await page.keyboard.press('Enter');
  await button(page, 'Left').click();
}

test("the demo's CT and T1 give a sheet whose numbers are the demo's", async ({
  start,
  folder,
}) => {
  test.slow();
  const { page, choose } = await (hasElectron ? start.desktop : start.browser)('--demo');
  await startPlan(page);
  await button(page, 'Find the skull').click();
  await button(page, 'Health…').waitFor({ timeout: 120_000 });

  await button(page, 'Frame').click();
  await button(page, 'Guide me').first().click();
  await goTo(page, [0, 0, 0]);
  for (const place of [
    [-28, 0],
    [28, 0],
    [-15, 52],
    [15, 52],
  ]) {
    await drag(page, 'Axial', [place]);
    await goTo(page, [0, 0, 0]);
  }
  await expect(page.getByLabel('Frame', { exact: true }).locator(':checked')).toHaveText(/Ear-bar/);

  await aimAtLeftPutamen(page);
  await type(page, 'Tilt', '20');
  await type(page, 'Swivel', '270');

  await test.step('drags in a slice and in 3D are one undo step each', async () => {
    await drag(page, 'Coronal', [
      [0, 0],
      [10, 0],
      [2 * x, 0],
    ]);
    await expect(side(page)).toHaveText('right');
    near(await valueOf(page, 'Target ML'), x, 0.4);
    await undo(page);
    await expect(side(page)).toHaveText('left');

    await menu(page, 'Tools', 'From the top');
    await sceneRuler(page);
    const entry = (await viewOf(page, '3D').locator('.bold circle').last().boundingBox())!;
    await page.mouse.move(entry.x + entry.width / 2, entry.y + entry.height / 2);
    await page.mouse.down();
    await page.mouse.move(entry.x + entry.width / 2, entry.y - 15);
    await page.mouse.up();
    expect(await valueOf(page, 'Swivel')).toBeGreaterThan(290);
    await undo(page);
    await expect(field(page, 'Swivel')).toHaveValue('270');
  });

  await button(page, 'Sheet…').click();
  const sheet = page.getByRole('document', { name: 'Sheet' });
  await expect(sheet).toContainText('<b>M</b> 7');
  await expect(sheet.locator('[data-side]')).toHaveAttribute('data-side', 'left');
  const [skullMm, duraMm] = [depthOf(VAULT), depthOf((...at) => CRANIAL_CAVITY(...at) - CSF_MM)];
  // The slides lean with the probe, and read 0, 40 and 15 at ear-bar zero.
  const dv = 15 + x * SIN + z * COS;
  for (const [name, wanted] of Object.entries({
    'target-ap': y,
    'target-ml': -x,
    'target-dv': z,
    'entry-ml': -x - skullMm * SIN,
    'from-skull': skullMm,
    'from-dura': duraMm,
    drilled: skullMm - duraMm,
    'arm-tilt': 20,
    'arm-swivel': 270,
    'arm-target-ap': y,
    'arm-target-ml': 40 - x * COS + z * SIN,
    'arm-target-dv': dv,
    'arm-entry-dv': dv + skullMm,
  })) {
    const printed = await sheet.locator(`[data-figure="${name}"]`).getAttribute('data-value');
    // The demo's vault has no inner table, so its marrow's edge is found about 0.2 mm too far out.
    const allowedMm = ['from-dura', 'drilled'].includes(name) ? 0.35 : 0.2;
    expect.soft(Math.abs(Number(printed) - wanted), name).toBeLessThanOrEqual(allowedMm);
  }

  const [verb, name, first] = hasElectron ? ['PDF', 'a.pdf', '%PDF'] : ['HTML', 'a.html', '<!do'];
  await choose(() => button(page, `Save as ${verb}…`).click(), join(folder, name));
  await expect.poll(() => existsSync(join(folder, name))).toBe(true);
  expect(readFileSync(join(folder, name), 'latin1').slice(0, 4)).toBe(first);
});

test('a plan goes stale with its atlas, and is re-expressed by fiducials unless they are mirrored', async ({
  start,
}) => {
  const { page } = await start.browser('--demo');
  await startPlan(page);
  await aimAtLeftPutamen(page);

  await button(page, 'Curate').click();
  await chooseLabel(page, 'Putamen');
  await goTo(page, [-x, y, z]);
  await page.keyboard.press('4');
  await drag(
    page,
    'Coronal',
    [
      [-2, -5],
      [-2, 5],
    ],
    'right',
  );
  await stored(page);
  await button(page, 'Plan').click();
  await expect(page.getByRole('alert', { name: 'Stale' })).toContainText('has been edited');
  await button(page, 'Update the plan').click();
  await expect(page.getByRole('alert', { name: 'Stale' })).toBeHidden();
  expect(await valueOf(page, 'Target ML')).toBeGreaterThan(-x + 0.01);

  await type(page, 'Target ML', '-10');
  await type(page, 'Target DV', '16');
  await button(page, 'Day').click();
  const points = [
    [0, 0, 43],
    [30, 10, 36],
    [10, -20, 35],
  ];
  async function read(mlSense) {
    for (const [n, [ap, ml, dv]] of points.entries())
      for (const [scale, mm] of Object.entries({ AP: ap + 5, ML: 30 + mlSense * ml, DV: dv + 10 }))
        await type(page, `Fiducial ${n + 1} ${scale}`, `${mm}`);
  }
  for (const point of points) {
    await goTo(page, point);
    await button(page, 'Add a fiducial at the cursor').click();
  }
  await read(1);
  const onTheDay = page.getByRole('region', { name: 'Set for Trajectory 1' });
  await expect(onTheDay.getByRole('row', { name: 'At the target' })).toHaveText(
    /24\.5\s*20\.0\s*26\.0$/,
  );
  await read(-1);
  await expect(page.getByRole('region', { name: 'Fit' })).toContainText('mirrored');
  await expect(onTheDay).toBeHidden();

  await type(page, 'Tilt while touching', 'left');
  await expect(page.getByText('cannot be "left"')).toBeVisible();

  await test.step("the views follow the head's frame, not the scan's axes", async () => {
    await button(page, 'Frame').click();
    // The nose is 45° higher than the scan's front.
    for (const [name, point] of Object.entries({
      'Left ear canal': [0, -28, 0],
      'Right ear canal': [0, 28, 0],
      'Left infraorbital ridge': [30, -15, 30],
      'Right infraorbital ridge': [30, 15, 30],
    })) {
      await goTo(page, point);
      await button(page, `${name} at the cursor`).click();
    }
    await expect(viewOf(page, 'Coronal')).toContainText('AP +42.43 mm');
    await drag(page, 'Coronal', [[-20, 10]]);
    await expect(field(page, 'Cursor')).toHaveValue(
      /^AP \+42\.4 .*ML −[45]\.. \(left\), DV \+(9|10)\./,
    );
    await button(page, 'Day').click();
  });

  await stored(page);
  await page.reload();
  await expect(field(page, 'Fiducial 3 ML')).toHaveValue('50');
});
