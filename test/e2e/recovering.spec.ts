import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { alter, stripedProject } from '../support/damage.ts';
import { button, menu } from '../support/driving.ts';
import { test } from './fixtures.ts';

test('a damaged project is shown read-only, and recovered from its banner', async ({
  start,
  folder,
}) => {
  const path = join(folder, 'study.earbar');
  await stripedProject(path);
  alter(path, `UPDATE changes SET body = x'0102' WHERE revision = 4`);
  const before = readFileSync(path);
  const { page, choose } = await start.browser(path);
  await expect(page.getByRole('alert')).toContainText('This project is damaged');
  await button(page, 'Check and recover…').click();
  await expect(page.getByRole('region', { name: 'What is wrong' })).toContainText('history');
  await choose(() => button(page, 'Recover…').click(), 'saved.earbar');
  await expect(page.getByRole('region', { name: 'Lost' })).toContainText('"Draft"');
  await page.keyboard.press('Escape');
  await expect(page).toHaveTitle('saved - Earbar');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await menu(page, 'File', 'Check project…');
  await expect(page.getByText('Nothing is wrong with saved.')).toBeVisible();
  expect(readFileSync(path).equals(before)).toBe(true);
});
