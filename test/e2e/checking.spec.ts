import { expect } from '@playwright/test';
import { button, drag, goTo, stored, structure, type } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

test('a finding is visited, fixed in one undo step, and stays ignored', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const list = page.getByRole('region', { name: 'Findings' });
  const group = (name: string) => list.getByRole('group', { name });
  await page.getByRole('treeitem', { name: 'Cube' }).waitFor();
  await page.keyboard.press('F7');
  await expect(group('Small regions')).toBeVisible();
  await expect(group('Islands')).toHaveCount(0);

  // The list follows the brush.
  await goTo(page, [-9.75, 6.25, 16.25]);
  await page.keyboard.press('4');
  await type(page, 'Diameter', '0.2');
  await drag(page, 'Coronal', [[0, 0]]);
  await expect(group('Islands')).toBeVisible();
  await goTo(page, [0, 0, 0]);
  await page.keyboard.press('F8');
  await expect(structure(page)).toHaveText('Cube');
  await expect(group('Islands')).toContainText('1 speck, 1 voxel in all');
  await button(page, 'Erase').and(list.getByRole('button')).click();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('Changes 1 voxel.');
  await button(page, 'Apply').click();
  await expect(group('Islands')).toHaveCount(0);

  await page.keyboard.press('F8');
  await expect(group('Small regions')).toContainText(MARKUP);
  await button(page, 'Ignore').click();
  await expect(group('Small regions')).toHaveCount(0);
  await page.keyboard.press('Control+z');
  await stored(page);
  await expect(group('Islands')).toBeVisible();

  await page.reload();
  await page.getByRole('tab', { name: 'Check' }).click();
  await expect(group('Islands')).toBeVisible();
  await expect(group('Small regions')).toHaveCount(0);
  await page.getByLabel('Show 1 ignored').check();
  await expect(group('Small regions')).toBeVisible();
});
