import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { button, menu } from '../support/driving.ts';
import { writeBall } from '../support/library.ts';
import { test } from './fixtures.ts';

const IDENTITY_OF_ITK = `#Insight Transform File V1.0
Transform: AffineTransform_double_3_3
Parameters: 1 0 0 0 1 0 0 0 1 0 0 0
FixedParameters: 0 0 0
`;

test('a folder is given its roles, and then opens from the welcome screen', async ({
  start,
  folder,
}) => {
  const path = await writeBall(join(folder, 'lab'), [0, 0, 0], ['a_T1w', 'b_T1w']);
  const { page, choose } = await start.browser();
  await menu(page, 'File', 'Template library…');
  await choose(() => button(page, 'Add a folder…').click(), path);
  await page.getByLabel('Role of a_T1w.nii').selectOption({ label: 'Stripped T1' });
  await page.getByLabel('Role of b_T1w.nii').selectOption({ label: 'Atlas' });
  await page.getByLabel('Origin').fill('The middle');
  await button(page, 'Add').click();
  await expect(page.getByRole('region', { name: 'lab', exact: true })).toContainText('The middle');
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click();
  await page
    .getByRole('region', { name: 'Templates' })
    .getByRole('button', { name: 'lab' })
    .click();
  await expect(page.getByRole('listbox', { name: 'Layers' }).getByRole('option')).toHaveCount(2);
});

test('a pair is replaced only after asking', async ({ start, folder }) => {
  const { page, choose } = await start.browser();
  const same = join(folder, 'same.txt');
  writeFileSync(same, IDENTITY_OF_ITK);
  await menu(page, 'File', 'Template library…');
  for (const name of ['one', 'two']) {
    await choose(
      () => button(page, 'Add a folder…').click(),
      await writeBall(join(folder, name), [0, 0, 0]),
    );
    await button(page, 'Add').click();
  }
  await choose(() => button(page, 'Add a transform…').click(), same);
  await expect(page.getByRole('region', { name: 'Pairs' })).toContainText('brain Dice 1.00');
  await button(page, 'Register').click();
  await expect(page.getByRole('dialog')).toContainText('Replace the pair of two and one?');
});
