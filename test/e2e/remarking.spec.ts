import { expect } from '@playwright/test';
import { button, chooseLabel, drag, goTo, stored, undo, viewOf } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

test('a thread keeps its text and its view, and an approval lapses with an edit', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const cube = page.getByRole('treeitem', { name: 'Cube' });
  const comment = page.getByRole('textbox', { name: 'Comment' });
  const thread = page.getByRole('region', { name: 'Thread', exact: true });
  const pinIn = (view: string) => viewOf(page, view).getByRole('button', { name: 'Thread 1' });
  await chooseLabel(page, 'Cube');
  await button(page, 'Review').click();
  await goTo(page, [-10, 6, 8]);
  await page.keyboard.press('Shift+A');
  await expect(cube.getByRole('img', { name: 'Approved' })).toBeVisible();

  // The text holds keys that are shortcuts, and outlasts a reload.
  await page.keyboard.press('Alt+1');
  await page.keyboard.press('n');
  await comment.fill(MARKUP);
  await page.keyboard.type(' jn');
  await page.reload();
  await page.getByRole('tab', { name: 'Remarks' }).click();
  await page.getByRole('button', { name: 'Not posted' }).click();
  await comment.press('Control+Enter');
  await expect(thread).toContainText(`${MARKUP} jn`);
  await expect(thread).toContainText('About Cube');

  // A second pin at the same place leaves the first within reach.
  await page.getByRole('tab', { name: 'Remarks' }).focus();
  await page.keyboard.press('n');
  await comment.fill('Second');
  await comment.press('Control+Enter');
  await expect(thread).toContainText('Second');
  await pinIn('Coronal').click();
  await expect(thread).toContainText(`${MARKUP} jn`);

  await page.keyboard.press('Alt+1');
  await goTo(page, [-10, -12, 8]);
  await expect(pinIn('Coronal')).toHaveCount(0);
  await expect(pinIn('3D')).toBeVisible();
  await pinIn('Axial').click();
  await expect(viewOf(page, 'Coronal')).toContainText('y 6.00 mm');
  await expect(viewOf(page, 'Axial')).toBeHidden();
  await button(page, 'Resolve').click();
  await expect(button(page, '1 resolved')).toBeVisible();

  await button(page, 'Curate').click();
  await page.keyboard.press('4');
  await drag(page, 'Coronal', [[8, 0]]);
  await stored(page);
  await expect(cube.getByRole('img', { name: 'Approval lapsed' })).toBeVisible();
  await button(page, 'Review').click();
  await page.keyboard.press('k');
  await expect(page.getByRole('button', { name: 'Lapsed 1' })).toBeVisible();
  await undo(page);
  await expect(page.getByRole('button', { name: 'Approved 1' })).toBeVisible();
});
