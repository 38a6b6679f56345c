import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { sheetOf } from '../../core/planning/sheet/page.ts';
import { pngAddress } from '../../main/alignment/png.ts';
import { ROOT } from '../support/places.ts';
import { hasElectron, launchBrowser } from '../support/shells.ts';
import { crowdedStudy, FULL, phantomStudy } from '../support/studies.ts';
import { test } from './fixtures.ts';

const pagesIn = (pdf: Buffer) => pdf.toString('latin1').match(/\/Type\s*\/Page\b/g)?.length;
const press = { encode: pngAddress, version: '1' };

test('each trajectory prints on one page of A4 and of Letter, with nothing cut off', async () => {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.emulateMedia({ media: 'print' });
  const sheets = [sheetOf(crowdedStudy(60), press, 't1'), sheetOf(phantomStudy(FULL), press)];
  for (const [n, html] of sheets.entries()) {
    await page.setContent(html);
    for (const format of ['A4', 'Letter']) expect(pagesIn(await page.pdf({ format }))).toBe(n + 1);
    // The widest font that the page is likely to be given.
    await page.addStyleTag({ content: '.sheet { font-family: "DejaVu Sans", Verdana }' });
    const cut = await page.evaluate(() =>
      [...document.querySelectorAll('.sheet, .warnings, td:has([data-figure]), .frame')]
        .filter((e) => e.scrollHeight > e.clientHeight + 2 || e.scrollWidth > e.clientWidth)
        .map((e) => e.textContent!.slice(0, 200)),
    );
    expect(cut).toEqual([]);
  }
  await browser.close();
});

test('the desktop writes the sheet as PDF', async ({ folder, start }) => {
  test.skip(!hasElectron, "It needs Electron's binary and a display.");
  copyFileSync(join(ROOT, 'test/fixtures/format-3.earbar'), join(folder, 'm3.earbar'));
  const { page } = await start.desktop('m3.earbar');
  await page.getByText('All on disk').waitFor();
  const path = join(folder, 'sheet.pdf');
  const request = { job: 'pdf', plan: 'p', what: 'sheet', path, replace: false };
  const answer = await page.evaluate((each) => window.earbar.send('exportPlan', each), request);
  expect(answer).toMatchObject({ value: { written: [path] } });
  expect(pagesIn(readFileSync(path))).toBe(2);
});
