import { expect } from '@playwright/test';
import { button } from '../support/driving.ts';
import { serving, startMirror } from '../support/mirror.ts';
import { mirrorVariables, tinyPackage } from '../support/nmt-package.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';

test('NMT is downloaded from the welcome screen, stopped and resumed', async ({
  start,
  folder,
}) => {
  const bytes = await tinyPackage(folder);
  const mirror = await startMirror([
    serving(bytes),
    serving(bytes, { most: 500, stalls: true }),
    serving(bytes),
  ]);
  const usual = process.env;
  process.env = { ...usual, ...mirrorVariables(mirror.url, bytes) };
  try {
    // The desktop has the older Node, and blocks its own page's network.
    const { page } = await (hasElectron ? start.desktop() : start.browser());
    const dialog = page.getByRole('dialog');
    await button(page, 'Download NMT…').click();
    await expect(dialog).toContainText(mirror.host);
    expect(mirror.requests).toEqual([]);
    await button(page, 'Continue').click();
    await expect(dialog).toContainText(/Size[\d.]+ kB/);
    await button(page, 'Download').click();
    await expect(dialog.getByRole('status')).toContainText('500 bytes of');
    await button(page, 'Stop').click();
    await button(page, 'Resume').click();
    await expect(page.getByRole('button', { name: /^NMT_v2.1_sym/ })).toBeEnabled();
    expect(mirror.requests.at(-1)?.headers.range).toBe('bytes=500-');
  } finally {
    process.env = usual;
    mirror.close();
  }
});
