import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { button, goTo, menu, structure } from '../support/driving.ts';
import { TARGET_MM } from '../support/plans.ts';
import { HOSTILE, reviewedProject, TERMS } from '../support/review-files.ts';
import { test } from './fixtures.ts';

test('a review file opens from disk, asks for nothing, and keeps remarks', async ({
  folder,
  start,
}) => {
  const [{ path }, out] = [await reviewedProject(folder), join(folder, 'out.html')];
  const { page, choose } = await start.browser(path);
  await menu(page, 'File', 'Export a review file…');
  await page.getByRole('checkbox', { name: 'Spare' }).uncheck();
  await page.getByLabel('Compare with').selectOption('Draft');
  await page.getByLabel('I have consent').check();
  await expect(page.getByRole('status', { name: 'Size' })).toContainText('MB');
  await choose(() => button(page, 'Export…').click(), out);
  await expect(page.getByText(`Exported ${out}`)).toBeVisible();

  await page.goto('about:blank');
  const [url, requests] = [pathToFileURL(out).href, new Set<string>()];
  page.context().on('request', (request) => requests.add(request.url()));
  await page.goto(url);
  await expect(page.getByRole('note')).toHaveText(`Terms of ${HOSTILE}: ${TERMS}`);
  await expect(page.getByRole('navigation').getByRole('button')).toHaveText([
    'Review',
    'Surfaces',
    'Plan',
  ]);
  await goTo(page, TARGET_MM);
  await expect(structure(page)).toContainText('Putamen');

  const putamen = page.getByRole('treeitem', { name: 'Putamen', exact: true });
  const findPutamen = () => page.getByRole('searchbox').fill('Putamen');
  await findPutamen();
  await putamen.click();
  await page.keyboard.press('Shift+A');
  await page.getByRole('dialog').getByRole('textbox').fill('Dr Kim');
  await page.keyboard.press('Enter');
  await expect(putamen.getByRole('img', { name: 'Approved' })).toBeVisible();
  await page.reload();
  await findPutamen();
  await expect(putamen.getByRole('img', { name: 'Approved' })).toBeVisible();
  const replying = page.waitForEvent('download');
  await page.keyboard.press('Control+s');
  expect(readFileSync(await (await replying).path(), 'utf8')).toContain('Dr Kim');

  await page.getByRole('tab', { name: 'Compare' }).click();
  await expect(page.getByRole('complementary').last()).toContainText('Putamen');
  await expect(page.getByRole('complementary').last()).toContainText('Dice');

  await button(page, 'Plan').click();
  await expect(page.getByLabel('Side', { exact: true })).toHaveText('left');
  await button(page, 'Sheet…').click();
  const saving = page.waitForEvent('download');
  await button(page, 'Save as HTML…').click();
  expect(readFileSync(await (await saving).path(), 'utf8')).toContain('data-side="left"');

  expect([...requests].filter((each) => !/^(data|blob):/.test(each))).toEqual([url]);
  const policy = await page.locator('meta[http-equiv]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none'(; [\w-]+ ('none'|'sha256-[^' ]+'|data:|blob:))+$/);
});
