import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { PNG } from 'pngjs';
import { boxOfMesh, solidMeasures } from '../../core/mesh/measures.ts';
import {
  button,
  colourAt,
  drag,
  goTo,
  ruler,
  stored,
  structure,
  type,
  viewOf,
} from '../support/driving.ts';
import { hemisphere, workshop } from '../support/hemispheres.ts';
import {
  closeAndOpen,
  countResources,
  cursorOf,
  heapMb,
  sceneRuler,
  settled,
} from '../support/scenes.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

async function fromTheFront(page) {
  await button(page, 'Surfaces').click();
  await page.getByLabel('Glass brain').selectOption('None');
  await settled(page);
  await button(page, 'Front').click();
  // The cube's top is at z = 12 and the speck's bottom at -8.5, so the view's middle is at 1.75.
  const place = await sceneRuler(page);
  return { cube: place(0, 6.25), speck: place(0, -9.75) };
}

test('a click in 3D goes to what is seen, through a cut, a peel and what is hidden', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const { cube, speck } = await fromTheFront(page);
  const clicked = async (at) => (
    await settled(page),
    await page.mouse.click(...at),
    cursorOf(page)
  );
  expect(await clicked(speck)).toEqual([-10, 6.4, -8].map((mm) => expect.closeTo(mm, 0)));
  await expect(viewOf(page, '3D')).toContainText(MARKUP);
  expect(await clicked(cube)).toEqual([-10, 9.9, 8].map((mm) => expect.closeTo(mm, 0)));
  await expect(structure(page)).toHaveText('Cube');

  const contourAt = async (rightMm) => {
    const [x, y] = (await ruler(page, 'Axial'))(rightMm, -4);
    return viewOf(page, 'Axial')
      .locator('.contours')
      .evaluate(
        (canvas, at) => {
          const { left, top } = canvas.getBoundingClientRect();
          return canvas
            .getContext('2d')
            .getImageData(at[0] - left - 1, at[1] - top, 3, 1)
            .data.some(Boolean);
        },
        [x, y],
      );
  };
  expect([await contourAt(-4), await contourAt(0), await contourAt(4)]).toEqual([
    true,
    false,
    true,
  ]);

  await page.getByLabel('Cut away').selectOption('Front');
  await type(page, 'Cut at', '4');
  expect((await clicked(cube))[1]).toBeCloseTo(4, 3);
  expect(await colourAt(page, [cube[0] + 20, cube[1]])).toEqual([255, 0, 0]);
  expect(await colourAt(page, speck)).toEqual([0, 0, 0]);
  await page.getByLabel('Cut away').selectOption('Nothing');

  const red = async () => (await settled(page), (await colourAt(page, [cube[0] + 20, cube[1]]))[0]);
  const shown = page.getByLabel('Structures shown');
  await page.keyboard.press('g');
  await expect.poll(red).toBeLessThan(150);
  expect(await red()).toBeGreaterThan(50);
  await page.keyboard.press('h');
  await expect.poll(red).toBe(0);
  await button(page, 'Show all').click();
  await page.getByLabel('Peel').fill('1');
  await expect(shown).toHaveText('1 of 2');
  await expect.poll(red).toBeGreaterThan(200);
  await button(page, 'Show all').click();
  await clicked(speck);
  await button(page, 'Isolate').click();
  await expect.poll(red).toBe(0);
  expect((await colourAt(page, [speck[0] + 6, speck[1]]))[2]).toBeGreaterThan(100);
});

test('a stroke remeshes the one structure that it touched', async ({ start, folder }) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const resources = await countResources(page);
  await button(page, 'All structures and surfaces').click();
  await goTo(page, [10, 6, 8]);
  await settled(page);
  const before = await resources();
  await button(page, 'Brush').click();
  await drag(page, 'Coronal', [
    [0, 0],
    [2, 0],
  ]);
  await stored(page);
  await expect.poll(async () => (await resources()).tasks).toBe(before.tasks + 1);
  await settled(page);
  expect((await resources()).tasks).toBe(before.tasks + 1);
});

test('an image shows as a surface and as a volume on its bright side', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser((await writePhantom(folder))[0]);
  await button(page, 'Surfaces').click();
  await button(page, 'Volume').click();
  await settled(page);
  await button(page, 'Back').click();
  const place = await sceneRuler(page);
  await expect.poll(async () => (await colourAt(page, place(-10, 3)))[0]).toBeGreaterThan(60);
  expect(await colourAt(page, place(10, 3))).toEqual([0, 0, 0]);
  await button(page, 'Surface').click();
  await type(page, 'Iso level', '60.3');
  await settled(page);
  await button(page, 'Right').click();
  await page.mouse.click(...(await sceneRuler(page))(2, 3));
  expect(await cursorOf(page)).toEqual([
    expect.closeTo(0, 2),
    expect.closeTo(2, 0),
    expect.closeTo(3, 0),
  ]);
});

test('a figure and a model for printing come out at the size asked for', async ({
  start,
  folder,
}) => {
  const { page, choose } = await (hasElectron ? start.desktop : start.browser)(
    ...(await writePhantom(folder)),
  );
  await fromTheFront(page);
  await button(page, 'Figure…').click();
  await page.getByLabel('Width').fill('900');
  await page.getByLabel('Height').fill('300');
  await button(page, 'Transparent').click();
  for (const name of ['As on screen', 'Left', 'Top'])
    await page.getByRole('checkbox', { name, exact: true }).click();
  await choose(() => button(page, 'Choose a file').click(), join(folder, 'figure'));
  await expect(page.getByText(/Exported .*figure\.png/)).toBeVisible();
  const { width, height, data } = PNG.sync.read(readFileSync(join(folder, 'figure.png')));
  const pixels = Array.from({ length: width * height }, (_, n) => [
    ...data.subarray(4 * n, 4 * n + 4),
  ]);
  const redColumns = new Set(
    pixels.flatMap(([r, g, , a], n) => (r > 150 && g < 90 && a === 255 ? n % width : [])),
  );
  const spans = [...redColumns].filter((x) => !redColumns.has(x - 1));
  expect([width, height, pixels[0][3]]).toEqual([900, 300, 0]);
  // The cube in each view, and its swatch in the legend.
  expect(spans).toHaveLength(3);

  await button(page, 'Meshes…').click();
  await page.getByRole('combobox', { name: 'What' }).selectOption('Cube, as a solid');
  await page.getByRole('textbox', { name: 'Scale' }).fill('2');
  await choose(() => button(page, 'Choose a file').click(), join(folder, 'cube'));
  await expect(page.getByText(/Exported .*cube\.stl/)).toBeVisible();
  const model = await workshop(folder).mesh('cube.stl');
  expect(solidMeasures(model).volumeMm3 / 16 ** 3).toBeCloseTo(1, 2);
  expect(boxOfMesh(model).max[0]).toBeCloseTo(-12, 0);
});

test('closing and opening layers gives back all that they held on the graphics card', async ({
  start,
  folder,
}) => {
  const { path, putMesh } = workshop(folder);
  await putMesh('lh.pial.surf.gii', hemisphere(), 'pial', 'left');
  const { page } = await start.browser(
    ...(await writePhantom(folder)).slice(1),
    path('lh.pial.surf.gii'),
  );
  await page.getByLabel('Show structures').check();
  await button(page, 'Volume').click();
  await page.getByLabel('Glass brain').selectOption('t2');
  await page.waitForTimeout(500);
  const resources = await countResources(page);
  const held = async () => ({ ...(await resources()), tasks: 0 });
  await closeAndOpen(page);
  const before = await held();
  for (let n = 0; n < 2; n++) await closeAndOpen(page);
  await expect(page.getByLabel('Structures shown')).toHaveText('2 of 2');
  await expect.poll(held).toEqual(before);
});

test('the slice planes of earlier frames are not kept', async ({ start, folder }) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  async function heapAfter(moves: number) {
    for (let n = 0; n < moves; n++) {
      const drawn = viewOf(page, '3D').evaluate(
        (view) => new Promise((done) => view.addEventListener('drawn', () => done(0))),
      );
      await goTo(page, [n + moves, 0, 0]);
      await drawn;
    }
    return heapMb(page);
  }
  const before = await heapAfter(1);
  // Each move cuts three planes of 0.64 MB.
  expect((await heapAfter(4)) - before).toBeLessThan(3);
});
