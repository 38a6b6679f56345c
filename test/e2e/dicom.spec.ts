import { join } from 'node:path';
import { expect } from '@playwright/test';
import { writeSeries } from '../support/dicom.ts';
import { button } from '../support/driving.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';

// Electron's own Node is what the unit tests do not try.
test('a DICOM folder opens through the series picker', async ({ folder, start }) => {
  const scans = join(folder, 'scans');
  writeSeries(scans, { stored: (_, [x]) => (x > 4.2 ? 900 : 10) });
  writeSeries(join(scans, 'more'), { number: 7, description: 'T2', places: [0, 1, 3] });
  const { page } = await (hasElectron ? start.desktop : start.browser)(scans);
  const picker = page.getByRole('dialog', { name: 'Open DICOM series' });
  await expect(picker).toContainText('12 x 10 x 8 · 0.5 x 0.75 x 2 mm');
  await expect(picker).toContainText('It lacks 1 slice');
  await expect(picker).toContainText('sphinx position');
  const greys = await picker
    .getByRole('img', { name: /^Coronal/ })
    .first()
    .evaluate((canvas: HTMLCanvasElement) =>
      [45, 67].map((x) => canvas.getContext('2d')!.getImageData(x, 56, 1, 1).data[0]),
    );
  expect(greys).toEqual([3, 255]);
  await picker.getByRole('checkbox', { name: 'Series 5' }).check();
  await button(page, 'Open').click();
  await expect(page).toHaveTitle('5 T1 MPRAGE - Earbar');
});
