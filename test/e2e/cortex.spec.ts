import { expect } from '@playwright/test';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { newLabel } from '../../core/labels/table.ts';
import { rimsOf } from '../../core/mesh/topology.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import {
  button,
  chooseOperation,
  colourAt,
  goTo,
  stored,
  structure,
  type,
  undo,
  viewOf,
} from '../support/driving.ts';
import { hemisphere, mirrorOf, moved, workshop } from '../support/hemispheres.ts';
import { cursorOf, sceneRuler, settled } from '../support/scenes.ts';
import { ballMesh, verticesOf } from '../support/sheets.ts';
import { drawn } from '../support/tools.ts';
import { test } from './fixtures.ts';

async function run(page, operation: string) {
  await page.getByRole('tab', { name: 'Make' }).click();
  await chooseOperation(page, operation);
  await button(page, 'Run').click();
  await expect(page.getByRole('status', { name: 'Result' })).toBeVisible();
  await expect(button(page, 'Run')).toBeEnabled();
  await page.getByRole('tab', { name: 'Show' }).click();
}

test('labels go to the surface and back, and a click on the inflated cortex finds its place', async ({
  start,
  folder,
}) => {
  const { path, putMesh, putData } = workshop(folder);
  // Balls around (-14, 0, 0) and its mirror image. The inflated ones lie elsewhere in their files.
  const ball = (radius, x = -14) =>
    moved(
      ballMesh(() => radius),
      (mm) => [mm[0] + x, mm[1], mm[2]],
    );
  const files = [];
  for (const [state, mesh] of Object.entries({
    white: ball(8),
    pial: ball(12),
    inflated: ball(20, 70),
  })) {
    files.push(path(`lh.${state}.surf.gii`), path(`rh.${state}.surf.gii`));
    await putMesh(files.at(-2), mesh, state, 'left');
    await putMesh(files.at(-1), mirrorOf(mesh), state, 'right');
  }
  const grid = { dims: [60, 30, 30], affine: scaleAndShift([-1, 1, 1], [29.5, -14.5, -14.5]) };
  const labels = [
    newLabel(1, { name: 'Left top', colour: '#ff0000' }),
    newLabel(2, { name: 'Rest', colour: '#0000ff' }),
  ];
  const atlas = drawn(grid, ([x, , z]) => (x < 0 && z > 0 ? 1 : 2));
  await writeAtlas(path('areas.nii.gz'), { ...atlas, table: { levels: 1, labels } }, false);
  const heights = Float32Array.from(verticesOf(ball(10)), ([, , z]) => z);
  await putData('lh.height.shape.gii', vertexValues('Height', heights, 'left'));
  await putData('short.shape.gii', vertexValues('Short', heights.slice(0, 1000)));
  const { page, choose } = await start.browser(path('areas.nii.gz'), ...files);

  await run(page, 'Volume to surface');
  await button(page, 'Inflated').click();
  await settled(page);
  await button(page, 'Back').click();
  const place = await sceneRuler(page);
  const hue = async (at) => ((rgb) => rgb.indexOf(Math.max(...rgb)))(await colourAt(page, at));
  expect([await hue(place(-23, 8)), await hue(place(-23, -8)), await hue(place(23, 8))]).toEqual([
    0, 2, 2,
  ]);
  // The inflated ball's centre is drawn at x = -25, and its radius is twice the mid surface's.
  await page.mouse.click(...place(-25, 12));
  expect(await cursorOf(page)).toEqual([-14, -8, 6].map((mm) => expect.closeTo(mm, 0)));
  await expect(viewOf(page, '3D')).toContainText('Left top');
  await goTo(page, [20, -8, 0]);
  const mark = (await viewOf(page, '3D').locator('.cursor circle').boundingBox())!;
  expect(Math.abs(mark.x + mark.width / 2 - place(37, 0)[0])).toBeLessThan(6);

  await run(page, 'Surface to volume');
  await expect(page.getByRole('option', { selected: true }).first()).toHaveAccessibleName(/areas/);
  await button(page, 'Hide layer').last().click();
  await goTo(page, [-14, 0, 10]);
  await expect(structure(page)).toHaveText('Left top');
  await goTo(page, [-14, 0, 4]);
  await expect(structure(page)).toHaveText('');

  await choose(() => page.keyboard.press('Control+o'), path('short.shape.gii'));
  await expect(page.getByRole('alert')).toContainText(/1,000.*1,602/);
  await choose(() => page.keyboard.press('Control+o'), path('lh.height.shape.gii'));
  await expect(page.getByRole('figure', { name: 'Colour bar' })).toContainText('Height');
  await type(page, 'Threshold', '5');
  await page.waitForTimeout(500);
  await page.reload();
  await settled(page);
  await button(page, 'Back').click();
  const again = await sceneRuler(page);
  const redness = async (up) =>
    (([red, , blue]) => red - blue)(await colourAt(page, again(-25, up)));
  expect([
    (await redness(14)) > 50,
    Math.abs(await redness(6)) < 20,
    (await redness(-14)) < -50,
  ]).toEqual([true, true, true]);
});

test('both hemispheres are flattened in one undo step, the left along a drawn cut', async ({
  start,
  folder,
}) => {
  const { path, putMesh, mesh } = workshop(folder);
  await putMesh('lh.mid.surf.gii', hemisphere(), 'mid', 'left');
  await putMesh('rh.mid.surf.gii', mirrorOf(hemisphere()), 'mid', 'right');
  const { page, choose } = await start.browser(path('lh.mid.surf.gii'), path('rh.mid.surf.gii'));
  await settled(page);
  await button(page, 'Left').click();
  const place = await sceneRuler(page);
  await page.mouse.click(...place(0, -8));
  const cutMm = await cursorOf(page);
  await page.getByRole('tab', { name: 'Make' }).click();
  await chooseOperation(page, 'Flat map');
  await button(page, 'Draw').click();
  for (const up of [0, -8, -14, 10]) await page.mouse.click(...place(0, up));
  await page.keyboard.press('Control+z');
  await expect(viewOf(page, '3D').locator('.guide circle')).toHaveCount(3);
  await expect(page.getByRole('status', { name: 'Cuts' })).toHaveText('1 cut');
  await run(page, 'Flat map');
  await expect(button(page, 'Flat')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('figure', { name: 'Colour bar' })).toContainText('distortion');
  await expect(viewOf(page, '3D').locator('.letter')).toHaveCount(0);
  await expect(button(page, 'Bottom')).toBeDisabled();
  const xOf = async (side) =>
    (await viewOf(page, '3D').locator('text', { hasText: side }).boundingBox())!.x;
  expect(await xOf('Left')).toBeLessThan(await xOf('Right'));
  await run(page, 'Flat map');
  await expect(page.getByRole('listitem', { name: /^Distortion/ })).toHaveCount(2);
  await stored(page);
  await undo(page);

  const row = page.getByRole('listitem', { name: 'Flat', exact: true });
  await choose(() => row.getByRole('button', { name: 'Export' }).first().click(), path('flat'));
  await expect(page.getByText(/Exported .*flat\.surf\.gii/)).toBeVisible();
  const [flat, folded] = [await mesh('flat.surf.gii'), verticesOf(hemisphere())];
  const gapTo = (vertices) =>
    Math.min(...vertices.map((v) => Math.hypot(...folded[v].map((mm, a) => mm - cutMm[a]))));
  expect(gapTo(rimsOf(flat).flat())).toBeLessThan(4);
  await stored(page);
  await undo(page);
  await expect(page.getByRole('listitem')).toHaveCount(2);
  await expect(viewOf(page, '3D').locator('.letter').first()).toBeVisible();
});
