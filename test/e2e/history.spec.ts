import { expect } from '@playwright/test';
import { button, chooseLabel, drag, goTo, menu, stored } from '../support/driving.ts';
import { structure, type, undo } from '../support/driving.ts';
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
  const step = page.getByRole('textbox', { name: 'Step', exact: true });
  await type(page, 'Step', '99');
  await expect(page.getByText('There is no step 99. The steps run from 1 to 4.')).toBeVisible();
  await expect(step).toHaveValue('4');
  // A click selects the old number, and a step that arrives meanwhile leaves what is typed.
  await step.click();
  await page.keyboard.type('3');
  await page.getByRole('button', { name: /^Add t1/ }).dispatchEvent('click');
  await expect(banner).toContainText('step 1');
  await page.keyboard.press('Enter');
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

  await button(page, 'Name this version…').click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill('Painted');
  await button(page, 'Name it').click();
  await page.getByRole('region', { name: 'Versions' }).getByText('As received').click();
  await page.getByRole('tab', { name: 'Compare' }).click();
  await page.getByLabel('Compare with', { exact: true }).selectOption('Painted');
  await expect(page.getByRole('group', { name: 'Structures that differ' })).toContainText(
    /Cube[\d.]+\+/,
  );
  await page.getByRole('tab', { name: 'Show' }).click();
  const note = page.getByRole('region', { name: 'Comparison under way' });
  await expect(note).toContainText(/to Painted, which is later.*Added/);
  await note.getByRole('button', { name: 'Stop comparing' }).click();
  await expect(note).toBeHidden();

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
