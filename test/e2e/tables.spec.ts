import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { button, menu, undo } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

test('a table comes in and goes out as text, and a mesh changes its frame', async ({
  start,
  folder,
}) => {
  const [, , labels] = await writePhantom(folder);
  const mesh = join(folder, 'plate.obj');
  writeFileSync(mesh, 'v 5 0 0\nv 15 0 0\nv 5 9 4\nf 1 2 3\n');
  writeFileSync(join(folder, 'names.ctbl'), '1 =SUM(A1) 9 8 7 255\n');
  const { page, choose } = await start.browser(labels, mesh);

  await choose(() => menu(page, 'File', 'Name labels from a table…'), 'names.ctbl');
  await expect(page.getByText('The table names 1 label')).toBeVisible();
  await menu(page, 'File', 'Export label table…');
  await page.getByLabel('Format').selectOption('FreeSurfer colour table');
  await expect(page.getByRole('dialog')).toContainText(`"${MARKUP}" becomes "<img_src`);
  await page.getByLabel('Format').selectOption('Slicer CSV colour table');
  await choose(() => button(page, 'Choose a file').click(), 'out.csv');
  await expect(page.getByText(/Exported .*out\.csv/)).toBeVisible();
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toContain("1,'=SUM(A1),9,8,7,255\n");

  await button(page, 'Surfaces').click();
  await button(page, 'LPS').click();
  await expect(button(page, 'LPS')).toHaveAttribute('aria-pressed', 'true');
  await undo(page);
  await expect(button(page, 'RAS')).toHaveAttribute('aria-pressed', 'true');
});
