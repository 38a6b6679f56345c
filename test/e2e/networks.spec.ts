import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { button, goTo, menu, stored, structure } from '../support/driving.ts';
import { thresholdModel } from '../support/onnx.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

test('a chosen model makes a mask of the bright side', async ({ start, folder }) => {
  const [[t1], model] = [await writePhantom(folder), join(folder, 'bright.onnx')];
  writeFileSync(model, thresholdModel(0.5, 40));
  const { page, choose } = await start.browser(t1);

  await choose(() => menu(page, 'Scan', 'Brain mask by U-Nets'), model);
  await button(page, 'Run').click();
  await expect(page.getByText(/The brain measures 3[12](\.\d)? cm³/).first()).toBeVisible();
  await stored(page);
  await goTo(page, [-10, 0, 0]);
  await expect(structure(page)).toContainText('Brain');
  await goTo(page, [10, 0, 0]);
  await expect(structure(page)).not.toContainText('Brain');
});
