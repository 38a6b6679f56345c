import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { earbar, earbarJson } from '../support/cli.ts';
import { button, drag, goTo, menu, stored } from '../support/driving.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

const layerNames = (page: Page) =>
  page.getByRole('listbox', { name: 'Layers' }).getByRole('option');

async function drop(page: Page, files: Record<string, Uint8Array>) {
  const entries = Object.entries(files).map(([name, bytes]) => [name, [...bytes]] as const);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('#app', 'drop', { dataTransfer });
}

/** Paints 3 by 3 voxels of the 0.5 mm grid. */
async function dab(page: Page, x: number) {
  await goTo(page, [x + 0.25, 0.25, 0.25]);
  await button(page, 'Brush').click();
  await page.getByRole('textbox', { name: 'Diameter' }).fill('1.75');
  await drag(page, 'Coronal', [[0, 0]]);
}

function cubeVoxels(project: string, folder: string) {
  earbar('project', 'export', project, '-o', join(folder, 'out'));
  return earbarJson('labels', 'stats', join(folder, 'out/labels.nii.gz'))[0].voxels;
}

test('files open by dialog and by drop; a bad one gets a message and changes nothing', async ({
  start,
  folder,
}) => {
  const [t1, t2, labels] = await writePhantom(folder);
  const { page } = await start.browser();
  await button(page, 'Open…').click();
  await page.getByRole('button', { name: /^t1.nii.gz/ }).dblclick();
  await expect(layerNames(page)).toHaveText(['t1']);
  await drop(page, {
    'good.nii.gz': readFileSync(t2),
    'cut.nii.gz': readFileSync(t1).subarray(0, 600),
  });
  await expect(page.getByRole('alert')).toContainText('cut.nii.gz: The file is cut off');
  await drop(page, { 'dropped.nii.gz': readFileSync(labels) });
  await expect(layerNames(page)).toHaveText(['dropped', 't1']);
  await drop(page, { 'names.csv': Buffer.from('id;name\r\n1;Würfel\r\n') });
  await expect(page.getByRole('treeitem').first()).toHaveText('Würfel');
});

test('an edit that cannot be stored is shown as such, kept, and stored on retry', async ({
  start,
  folder,
}) => {
  const { page, choose, server } = await start.browser(...(await writePhantom(folder)));
  // The first edit reaches the store, and only its answer is lost.
  await page.route('**/api/commit', (route) => route.fetch().then(() => route.abort()));
  await dab(page, 5);
  await dab(page, 10);
  await expect(page.getByRole('alert')).toContainText('Not stored: 2 edits');
  await page.unrouteAll({ behavior: 'wait' });
  await button(page, 'Retry').click();
  await stored(page);

  const project = join(folder, 'named.earbar');
  await choose(() => button(page, 'Name this project…').click(), project);
  await expect(page).toHaveTitle('named - Earbar');
  expect(readdirSync(join(folder, '.home/unnamed'))).toEqual([]);
  await dab(page, 15);
  await stored(page);
  await server.stop('SIGKILL');
  expect(cubeVoxels(project, folder)).toBe(4096 + 3 * 9);
});

test('a second app is read-only and says why; a second tab takes over', async ({
  start,
  folder,
}) => {
  const project = join(folder, 'shared.earbar');
  earbar('project', 'create', project, ...(await writePhantom(folder)));
  const first = await start.browser(project);
  const second = await start.browser(project);
  await expect(second.page.getByRole('alert')).toContainText('open in another Earbar');
  await dab(second.page, 5);
  const tab = await first.page.context().newPage();
  await tab.goto(first.server.url);
  await expect(first.page.getByRole('alert')).toContainText('another tab');
  await dab(tab, 10);
  await stored(tab);
  expect(cubeVoxels(project, folder)).toBe(4096 + 9);
});

test('an export never replaces a source, and asks before it replaces another file', async ({
  start,
  folder,
}) => {
  const paths = await writePhantom(folder);
  const { page, choose } = await start.browser(...paths);
  const exportTo = (path) => choose(() => menu(page, 'File', 'Export labels…'), path);
  await exportTo(paths[2]);
  await expect(page.getByRole('alert')).toContainText('never overwrites');
  writeFileSync(join(folder, 'old.nii'), 'old');
  await exportTo('old.nii');
  await button(page, 'Replace').click();
  await expect(page.getByText('old_labels.txt')).toBeVisible();
  expect(earbarJson('info', join(folder, 'old.nii')).dims).toEqual([80, 80, 80]);
});

test('the desktop window is sandboxed, opens by dialog and drop, and leaves one file behind', async ({
  start,
  folder,
}) => {
  test.skip(!hasElectron, "It needs Electron's binary and a display.");
  const [t1, , labels] = await writePhantom(folder);
  const netLog = join(folder, 'net.json');
  const { page, choose, stop } = await start.desktop(`--log-net-log=${netLog}`);
  await choose(() => button(page, 'Open…').click(), labels);
  await expect(layerNames(page)).toHaveText(['labels']);
  await drop(page, { 'dropped.nii.gz': readFileSync(t1) });
  await expect(layerNames(page)).toHaveText(['labels', 'dropped']);
  await choose(() => button(page, 'Name this project…').click(), join(folder, 'desk'));
  await expect(page).toHaveTitle('desk - Earbar');
  await dab(page, 5);
  await stored(page);
  const seen = await page.evaluate(async () => ({
    globals: [typeof require, typeof process],
    bridge: Object.keys(window.earbar).sort(),
    malformed: await window.earbar.send('commit', {}),
    popup: window.open('about:blank'),
  }));
  expect(seen).toEqual({
    globals: ['undefined', 'undefined'],
    bridge: ['listen', 'pathOf', 'send'],
    malformed: { error: expect.stringContaining('malformed') },
    popup: null,
  });
  await stop();
  const { events } = JSON.parse(readFileSync(netLog, 'utf8'));
  const asked = events.flatMap(({ params }) => params?.url ?? params?.host ?? []);
  expect(asked.filter((url) => !/^(file|blob|data):/.test(url))).toEqual([]);
  expect(['-wal', '-lock'].some((ending) => existsSync(join(folder, `desk.earbar${ending}`)))).toBe(
    false,
  );
  expect(cubeVoxels(join(folder, 'desk.earbar'), folder)).toBe(4096 + 9);
});
