import { join } from 'node:path';
import { expect } from '@playwright/test';
import {
  button,
  chooseOperation,
  goTo,
  menu,
  stored,
  structure,
  type,
} from '../support/driving.ts';
import { data, hasData } from '../support/places.ts';
import { cutCharm } from '../support/sections.ts';
import { test } from './fixtures.ts';

const TISSUES = join(data.nmt, 'NMT_v2.0_sym_05mm/NMT_v2.0_sym_05mm_segmentation.nii.gz');
/** Deep in the left area 4, by CHARM. */
const [MOTOR_MM, MOTOR] = [[-10.25, 12.125, 34.125], 'Area 79'];

test('sections are stacked as the user states, and built into an atlas', async ({
  start,
  folder,
}) => {
  test.skip(!hasData, 'It needs NMT v2.');
  const { sections, colours } = await cutCharm(folder, { first: 126 });
  const { page, choose } = await start.browser(data.t1, TISSUES);
  const select = (label: string, option: string) =>
    page.getByLabel(label, { exact: true }).selectOption({ label: option });

  await choose(() => menu(page, 'Build', 'Stack sections'), sections);
  await choose(() => page.getByText("Open the sections' colour table").waitFor(), colours);
  await expect(button(page, 'Stack')).toBeDisabled();
  await select('Right edge', 'Posterior');
  await select('Top edge', 'Superior');
  await select('Run towards', 'Right');
  const numbers = {
    Pixel: 0.25,
    Spacing: 1,
    'First at': -0.375,
    'Zero column': 200,
    'Zero row': 167,
  };
  for (const [label, value] of Object.entries(numbers)) await type(page, label, String(value));
  const place = page.getByRole('status', { name: 'Place' });
  await expect(place).toContainText('x = 15.625 mm, in the right hemisphere');
  await select('Run towards', 'Left');
  await expect(place).toContainText('x = -16.375 mm, in the left hemisphere');
  await expect(place).toContainText("seen from the animal's left");
  await button(page, 'Stack').click();
  await expect(page.getByRole('dialog')).toContainText('32 sagittal sections');
  await button(page, 'Close').click();

  await goTo(page, MOTOR_MM);
  await expect(structure(page)).toContainText(MOTOR);
  await button(page, 'Mark on sections').click();
  const saved = page.waitForResponse((answer) =>
    /"movingMm"/.test(answer.request().postData() ?? ''),
  );
  await button(page, 'Mark on MRI').click();
  await saved;
  await page.reload();
  await chooseOperation(page, 'Build an atlas');
  await expect(button(page, 'Remove landmark 1')).toBeVisible();
  for (const [input, tissue] of [
    ['Mask', 'GM'],
    ['White', 'WM'],
  ]) {
    await select(input, 'NMT_v2.0_sym_05mm_segmentation');
    await select(`Add to ${input} ids`, tissue);
  }
  await select('MRI', 'NMT_v2.0_sym_05mm');
  await button(page, 'Preview').click();
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(preview).toContainText('Radial vote', { timeout: 60_000 });
  await expect(structure(page)).toContainText(MOTOR);
  await expect(page.getByText('Atlas of sections')).toHaveCount(0);
  await button(page, 'Apply').click();
  await expect(page.getByText('Atlas of sections').first()).toBeVisible();
  await stored(page);
  await expect(structure(page)).toContainText(MOTOR);

  await chooseOperation(page, 'Merge small regions');
  await button(page, 'Preview').click();
  await expect(preview).toContainText('on the left');
  await page.keyboard.press('Control+z');
  await expect(page.getByText('Atlas of sections')).toHaveCount(0);
});
