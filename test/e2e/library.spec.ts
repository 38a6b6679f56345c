import { join } from 'node:path';
import { expect } from '@playwright/test';
import { button, menu } from '../support/driving.ts';
import { writeBall } from '../support/library.ts';
import { test } from './fixtures.ts';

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
