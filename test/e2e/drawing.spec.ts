import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import {
  button,
  chooseLabel,
  chooseOperation,
  drag,
  editor,
  goTo,
  preview,
  ruler,
  stored,
  structure,
  type,
  undo,
  viewOf,
  volumeIs,
} from '../support/driving.ts';
import { test } from './fixtures.ts';
import { writePhantom } from './phantom.ts';

/** The cursor stands on a voxel's centre on the right, with a new label. Voxels are 1/8 mm³. */
async function onPhantom(start, folder) {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await goTo(page, [5.25, 6.25, -4.75]);
  await page.keyboard.press('n');
  await type(page, 'Label name', 'New');
  await page.keyboard.press('Alt+1');
  await expect(viewOf(page, 'Axial')).toBeHidden();
  return page;
}

async function click(page: Page, points: number[][], mouseButton: 'left' | 'right' = 'left') {
  const place = await ruler(page, 'Coronal');
  for (const [right, up] of points)
    await page.mouse.click(...place(right, up), { button: mouseButton });
}

/** Around that many voxels to the right of the cursor and above it. */
const box = (wide: number, high: number) => [
  [-0.25, -0.25],
  [wide / 2 - 0.25, -0.25],
  [wide / 2 - 0.25, high / 2 - 0.25],
  [-0.25, high / 2 - 0.25],
];

test('an outline is filled at once, and stays one undo step however it is adjusted', async ({
  start,
  folder,
}) => {
  const page = await onPhantom(start, folder);
  await page.keyboard.press('7');
  await click(page, [...box(8, 6), [-3, 3], [-4, 0]]);
  for (const key of ['Backspace', '1', '7', 'Control+z']) await page.keyboard.press(key);
  await page.keyboard.press('Enter');
  await volumeIs(page, 48 / 8);
  await drag(page, 'Coronal', [box(8, 6)[1], box(12, 6)[1]]);
  await stored(page);
  await drag(page, 'Coronal', [box(8, 6)[2], box(12, 6)[2]]);
  await volumeIs(page, 72 / 8);
  await drag(page, 'Coronal', [
    [2.75, 2.75],
    [2.75, 6],
  ]);
  await expect(editor(page)).not.toContainText(' 9.00 mm³');
  await click(page, [[2.75, 6]], 'right');
  await volumeIs(page, 72 / 8);
  await undo(page);
  await volumeIs(page, 0);

  await page.keyboard.press('8');
  await drag(page, 'Coronal', box(4, 4));
  await volumeIs(page, 16 / 8);
  await page.keyboard.press('PageUp');
  await page.keyboard.press('p');
  await volumeIs(page, 32 / 8);
  await page.keyboard.press('Shift+PageUp');
  await volumeIs(page, 48 / 8);
  await expect(viewOf(page, 'Coronal')).toContainText('y 7.25 mm');
  await page.keyboard.press('y');
  await drag(page, 'Coronal', box(4, 1));
  await volumeIs(page, 44 / 8);
});

test('fill, tracing and the adaptive brush stop at edges', async ({ start, folder }) => {
  const page = await onPhantom(start, folder);
  await page.keyboard.press('9');
  await click(page, [[-15, 13]]);
  await volumeIs(page, 256 / 8);
  await undo(page);
  await button(page, '3D').click();
  await click(page, [[-15, 13]]);
  await volumeIs(page, 512);
  await undo(page);

  // The images change at x = 0, and lie on a coarser grid.
  await page.keyboard.press('6');
  await type(page, 'Diameter', '0.2');
  const stroke = [
    [0, 0],
    [-10, 0],
  ];
  await drag(page, 'Coronal', stroke);
  await button(page, 'Resample').click();
  await drag(page, 'Coronal', stroke);
  await volumeIs(page, 10 / 8);
  await undo(page);

  await page.keyboard.press('0');
  await type(page, 'Reach', '1.1');
  await click(page, [[0, 0]]);
  await expect(page.locator('.sketches path').first()).toBeVisible();
  await volumeIs(page, 13 / 8);
});

test('live mirroring gives each side its own id, in one undo step', async ({ start, folder }) => {
  const page = await onPhantom(start, folder);
  await type(page, 'Label name', 'Left nucleus');
  await page.keyboard.press('n');
  await type(page, 'Label name', 'Right nucleus');
  await page.keyboard.press('m');
  await expect(
    page.getByText('Left gets Left nucleus (3), right gets Right nucleus (4).'),
  ).toBeVisible();
  await page.keyboard.press('4');
  await type(page, 'Diameter', '0.2');
  await drag(page, 'Coronal', [
    [0, 0],
    [2, 0],
  ]);
  await volumeIs(page, 5 / 8);
  await goTo(page, [-7.25, 6.25, -4.75]);
  await expect(structure(page)).toContainText('Left nucleus');
  await undo(page);
  await volumeIs(page, 0);
  await expect(structure(page)).not.toContainText('nucleus');
});

test('drawing corrects a preview of filling between slices', async ({ start, folder }) => {
  const app = await start.browser(...(await writePhantom(folder)));
  const page = await onPhantom({ browser: () => app }, folder);
  await page.keyboard.press('8');
  for (const y of [2.25, 4.25, 6.25]) {
    await goTo(page, [5.25, y, -4.75]);
    await drag(page, 'Coronal', box(4, 4));
    if (y !== 4.25) continue;
    await chooseOperation(page, 'Fill between slices');
    await button(page, 'Preview').click();
    await expect(preview(page)).toContainText('Changes 48 voxels');
  }
  await expect(preview(page)).toContainText('Changes 96 voxels');
  await app.choose(() => page.keyboard.press('Control+e'), join(folder, 'out.nii'));
  await expect(page.getByRole('dialog')).toContainText('Export without the preview?');
  await button(page, 'Cancel').click();
  await button(page, 'Apply').click();
  await volumeIs(page, (9 * 16) / 8);
});

test('scissors in 3D cut what the outline covers on the screen', async ({ start, folder }) => {
  const page = await onPhantom(start, folder);
  await chooseLabel(page, 'Cube');
  await page.keyboard.press('u');
  await goTo(page, [-10, 6, 8]);
  await drag(page, 'Coronal', [
    [0, 0],
    [3, 0],
  ]);
  await page.keyboard.press('Alt+4');
  await page.keyboard.press('y');
  // Any plane through a cube's centre halves it. The ruler's first point marks that centre.
  await expect(viewOf(page, 'Coronal')).toBeHidden();
  const mark = viewOf(page, '3D').locator('.sketches circle').first();
  await mark.hover({ force: true });
  const { x, y, width, height } = (await mark.boundingBox())!;
  for (const [n, [right, down]] of [
    [0, -130],
    [130, -130],
    [130, 130],
    [0, 130],
  ].entries()) {
    await page.mouse.move(x + width / 2 + right, y + height / 2 + down);
    if (n === 0) await page.mouse.down();
  }
  await page.mouse.up();
  await expect(editor(page)).toContainText(/ 2(4[6-9]|5\d|6[0-5])\.\d\d mm³/);
});

test('rulers and angles reach across slices, and are kept with the project', async ({
  start,
  folder,
}) => {
  const page = await onPhantom(start, folder);
  const measures = page.getByRole('list', { name: 'Measures' }).locator('b');
  const values = async () => (await measures.allTextContents()).map(parseFloat);
  await page.keyboard.press('u');
  await click(page, [[0, 0]]);
  for (let n = 0; n < 12; n++) await page.keyboard.press('PageUp');
  await click(page, [[2, 3]]);
  await page.keyboard.press('g');
  await click(page, [
    [-12, 0],
    [-2, 0],
    [-12, 10],
  ]);
  await expect.poll(values).toEqual([expect.closeTo(7, 0.7), expect.closeTo(45, -0.3)]);
  await drag(page, 'Coronal', [
    [-12, 10],
    [-2, 10],
  ]);
  await expect.poll(values).toEqual([expect.closeTo(7, 0.7), expect.closeTo(90, -0.3)]);
  await expect(async () => {
    await page.reload();
    await button(page, 'Ruler').click();
    await expect(measures).toHaveCount(2, { timeout: 1000 });
  }).toPass();
  await button(page, 'Remove the measure').first().click();
  await expect(measures).toHaveText([/°/]);
});

test("a pen's pressure sizes the brush", async ({ start, folder }) => {
  const page = await onPhantom(start, folder);
  await page.keyboard.press('4');
  await type(page, 'Diameter', '4.8');
  const [pen, [x, y]] = [
    await page.context().newCDPSession(page),
    (await ruler(page, 'Coronal'))(0, 0),
  ];
  // Lattice points within 1.2 and 2.5 steps.
  for (const [force, voxels] of [
    [0.25, 5],
    [0.52, 21],
  ]) {
    for (const type of ['mousePressed', 'mouseReleased'] as const) {
      await pen.send('Input.dispatchMouseEvent', {
        type,
        x,
        y,
        force,
        pointerType: 'pen',
        button: 'left',
        buttons: +(type === 'mousePressed'),
      });
    }
    await volumeIs(page, voxels / 8);
  }
  await expect(page.getByLabel('Pen pressure sets the size')).toBeChecked();
});

test('no key but Escape has two meanings', async ({ start, folder }) => {
  const page = await onPhantom(start, folder);
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Scissors');
  const keys = await page.getByRole('dialog').locator('kbd').allTextContents();
  expect([...new Set(keys.filter((key, n) => keys.indexOf(key) < n))]).toEqual(['Escape']);
});

test('a threshold follows its limits, and stays in place while its slices are looked through', async ({
  start,
  folder,
}) => {
  const page = await onPhantom(start, folder);
  await chooseOperation(page, 'Threshold');
  await button(page, 'Preview').click();
  await button(page, 'Resample').click();
  await type(page, 'Reach', '1.05');
  await expect(preview(page)).toContainText('Changes 33 voxels');
  await type(page, 'Reach', '0.55');
  await expect(preview(page)).toContainText('Changes 7 voxels');
  await goTo(page, [-5.25, 6.25, -4.75]);
  await button(page, 'Apply').click();
  await volumeIs(page, 7 / 8);
  await goTo(page, [5.25, 6.25, -4.75]);
  await expect(structure(page)).toContainText('New');
});
