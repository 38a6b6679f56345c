import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { button, chooseOperation, menu, type } from '../support/driving.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('a smoothed layer tells its sources, and is released with them', async ({ folder, start }) => {
  const [, , labels] = await writePhantom(folder);
  const { page, choose } = await start.browser(labels);
  await chooseOperation(page, 'Smooth');
  await type(page, 'Radius', '1');
  await button(page, 'Apply').click();
  await button(page, 'Review').click();
  await page.getByRole('tab', { name: 'Sources' }).click();
  const sources = page.getByRole('region', { name: 'Sources' });
  await expect(sources).toContainText(
    createHash('sha256').update(readFileSync(labels)).digest('hex'),
  );
  await page.context().grantPermissions(['clipboard-read']);
  await button(page, 'Copy').click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/Smooth \(radius 1 mm[^]*Cerebral Cortex 27/);

  await menu(page, 'File', 'Release the atlas…');
  await page.getByRole('dialog').getByLabel('Name').fill('Cubes');
  await choose(() => button(page, 'Choose a folder').click(), join(folder, 'out'));
  await expect(page.getByText(/^Released \d+ files/)).toBeVisible();
  expect(readFileSync(join(folder, 'out/README.md'), 'utf8')).toContain(copied.split('\n')[0]);
});
