import { expect } from '@playwright/test';
import {
  button,
  colourAt,
  drag,
  goTo,
  menu,
  ruler,
  structure,
  type,
  viewOf,
} from '../support/driving.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

const WHITE = [255, 255, 255];
const GREY = [51, 51, 51];

test('left is drawn where the letters say, in both conventions', async ({ start, folder }) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const shows = (name, right, up) =>
    expect.poll(async () => colourAt(page, (await ruler(page, name))(right, up)));
  await page.getByRole('slider', { name: 'Opacity' }).fill('1');
  await goTo(page, [-7, 3, 5]);
  await shows('Coronal', -3, 3).toEqual([255, 0, 0]);
  await shows('Axial', -3, 3).toEqual([255, 0, 0]);
  await shows('Sagittal', -3, 3).toEqual([255, 0, 0]);
  await shows('Sagittal', 3, 3).toEqual(WHITE);
  await shows('Coronal', 3, 3).toEqual(WHITE);
  await shows('Coronal', 12, 3).toEqual(GREY);
  await expect(viewOf(page, 'Coronal').locator('.left')).toHaveText('L');

  await button(page, 'Neurological').click();
  await expect(viewOf(page, 'Coronal').locator('.left')).toHaveText('R');
  await shows('Coronal', 3, 3).toEqual([255, 0, 0]);
  await shows('Axial', -12, 3).toEqual(GREY);
  await page.keyboard.press('t');
  await shows('Axial', -12, 3).toEqual(WHITE);
  await button(page, 'Outlined').click();
  await shows('Coronal', 3, 3).toEqual(GREY);

  await page.getByRole('option', { name: 't2', exact: true }).click();
  await type(page, 'Window', '40.2');
  await type(page, 'Level', '30.15');
  await page.getByLabel('Colour map').selectOption('Inverted');
  await shows('Coronal', 3, 3).toEqual([191, 191, 191]);
  await button(page, 'Raise layer').click();
  await button(page, 'Auto').click();
  await shows('Coronal', 3, 3).toEqual([204, 204, 204]);
});

test('the pointer names, moves, scrolls, pans and zooms; an idle window draws nothing', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  const cursor = page.getByRole('textbox', { name: 'Cursor' });
  await goTo(page, [0, 6.25, 0]);
  await page.mouse.move(...(await ruler(page, 'Coronal'))(-10, -8));
  await expect(structure(page)).toHaveText(MARKUP);
  await expect(page.getByText('Value 100.5')).toBeVisible();
  await page.mouse.wheel(0, -100);
  await expect(cursor).toHaveValue('0, 6.75, 0');

  await page.keyboard.press('Control+=');
  await page.keyboard.press('2');
  const before = (await ruler(page, 'Axial'))(5, 0);
  await drag(page, 'Axial', [
    [0, 0],
    [5, 0],
  ]);
  expect((await ruler(page, 'Axial'))(0, 0)[0]).toBeCloseTo(before[0], 0);
  await page.keyboard.press('1');
  await drag(page, 'Axial', [[-10, -2]]);
  const clicked = (await cursor.inputValue()).split(',').map(Number);
  [-10, 4.75, 0].forEach((mm, axis) => expect(clicked[axis]).toBeCloseTo(mm, 1));

  await type(page, 'Cursor', '500, 0, 0');
  await expect(page.getByRole('alert')).toContainText('x runs from -20 to 20');
  await page.keyboard.press('Alt+4');
  await expect(viewOf(page, 'Axial')).toBeHidden();
  await expect(viewOf(page, '3D')).toContainText('Cube');
  await menu(page, 'View', '3D view alone');
  const drawsInASecond = () =>
    page.evaluate(async () => {
      let draws = 0;
      addEventListener('drawn', () => draws++);
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return draws;
    });
  await expect.poll(drawsInASecond).toBe(0);
});

test('the 3D view shows the active label on its own side', async ({ start, folder }) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await button(page, 'Slice planes').click();
  const view = viewOf(page, '3D');
  const { x, y, width, height } = (await view.boundingBox())!;
  // Turned to face the animal, whose left is then on the right.
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 185, y + 55);
  await page.mouse.up();
  expect((await view.getByText('L', { exact: true }).boundingBox())!.x).toBeGreaterThan(
    x + 0.8 * width,
  );
  const bar = view.locator('.scale');
  const perMm = (await bar.boundingBox())!.width / parseFloat((await bar.textContent())!);
  const redAt = async (mm) =>
    (await colourAt(page, [x + width / 2 + mm * perMm, y + height / 2 - 8 * perMm]))[0];
  await expect.poll(() => redAt(10)).toBeGreaterThan(200);
  expect(await redAt(-10)).toBe(0);
});
