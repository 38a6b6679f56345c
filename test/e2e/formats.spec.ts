import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { writeVolume } from '../../main/files/volumes.ts';
import { button, menu } from '../support/driving.ts';
import { read } from '../support/volumes.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('an MGZ under another ending opens, and leaves as a Slicer segmentation', async ({
  folder,
  start,
}) => {
  const [, , labels] = await writePhantom(folder);
  await writeVolume(join(folder, 'aseg.mgz'), await read(labels));
  renameSync(join(folder, 'aseg.mgz'), join(folder, 'aseg.dat'));
  const { page } = await start.browser();
  await menu(page, 'File', 'Open…');
  await page.getByLabel('Show all files').check();
  await page.getByRole('button', { name: 'aseg.dat' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('option', { name: 'aseg.dat' }).waitFor();

  await menu(page, 'File', 'Export labels in another format…');
  await page.getByLabel('Format').selectOption({ label: 'Slicer segmentation (.seg.nrrd)' });
  await button(page, 'Choose a file').click();
  await button(page, 'Save').click();
  await page.getByText(/^Exported /).waitFor();
  const path = join(folder, 'aseg.dat_edited.seg.nrrd');
  expect(readFileSync(path, 'latin1')).toMatch(/Segment0_Color:=1 0 0\n[^]*Segment0_Name:=Cube\n/);
  expect(Buffer.compare((await read(path)).data, (await read(labels)).data)).toBe(0);
});
