import { expect } from '@playwright/test';
import {
  button,
  chooseLabel,
  chooseOperation,
  drag,
  goTo,
  menu,
  preview,
  previewAndApply,
  stored,
  structure,
  type,
  undo,
  volumeIs,
} from '../support/driving.ts';
import { data, hasData } from '../support/places.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

test('the brush follows the paint-over rule and locks, and leaves no gap', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await goTo(page, [-9.75, 6.25, 8.25]);
  await page.keyboard.press('n');
  await type(page, 'Label name', 'Line');
  await page.keyboard.press('4');
  await type(page, 'Diameter', '0.2');
  // One move over 33 voxels, of which the first 8 are in the cube.
  const stroke = () =>
    drag(page, 'Coronal', [
      [0, 0],
      [16, 0],
    ]);
  for (const [rule, voxels] of [
    ['Everything', 33],
    ['Only empty voxels', 25],
    ['Cube', 8],
  ] as const) {
    await page.getByLabel('Paint over').selectOption({ label: rule });
    await stroke();
    await volumeIs(page, voxels / 8);
    await undo(page);
    await volumeIs(page, 0);
  }
  await page.getByLabel('Paint over').selectOption({ label: 'Everything' });
  await page.getByRole('treeitem', { name: 'Cube' }).hover();
  await button(page.getByRole('treeitem', { name: 'Cube' }), 'Lock').click();
  await stroke();
  await volumeIs(page, 25 / 8);
  await drag(
    page,
    'Coronal',
    [
      [0, 0],
      [5, 0],
    ],
    'right',
  );
  await volumeIs(page, 22 / 8);
  await chooseLabel(page, 'Cube');
  await stroke();
  await expect(page.getByText('Cube is locked')).toBeVisible();
  await volumeIs(page, 512);
});

test('renaming, recolouring and deleting are previewed where needed, and undo', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await page.getByRole('treeitem', { name: 'Cube' }).dblclick();
  await expect(structure(page)).toHaveText('Cube');
  await type(page, 'Label name', '=SUM(A1)');
  await page.getByLabel('Label colour').fill('#00ff00');
  await button(page, 'Delete label').click();
  await expect(preview(page)).toContainText('empties 4,096 voxels');
  await button(page, 'Apply').click();
  await expect(page.getByRole('treeitem')).toHaveText([MARKUP]);
  await button(page, 'Remove layer').click();
  await expect(page.getByRole('treeitem')).toHaveCount(0);
  await stored(page);
  await page.reload();
  await button(page, 'Undo: Remove labels').click();
  await button(page, 'Undo: Delete =SUM(A1)').click();
  await volumeIs(page, 512);
  await expect(page.getByLabel('Label colour')).toHaveValue('#00ff00');
  for (let n = 0; n < 5; n++) await page.keyboard.press('Control+z');
  await expect(page.getByLabel('Label name')).toHaveValue('Cube');
  await expect(page.getByLabel('Label colour')).toHaveValue('#ff0000');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('smoothing names what would vanish, which can be protected; mirroring takes chosen labels', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser(...(await writePhantom(folder)));
  await chooseLabel(page, MARKUP);
  await chooseOperation(page, 'Smooth');
  await type(page, 'Radius', '1');
  await expect(preview(page)).toContainText(`${MARKUP} (2) vanishes`);
  await button(page, 'Protect').click();
  await expect(preview(page)).toContainText('No structure vanishes');
  await button(page, 'Apply').click();
  await volumeIs(page, 1);

  await chooseOperation(page, 'Mirror');
  await button(page.getByRole('group', { name: 'Labels' }), 'Add active').click();
  await previewAndApply(page, 'Mirror');
  await volumeIs(page, 2);
  await goTo(page, [10, 6, 8]);
  await expect(structure(page)).toHaveText('');
});

test('mirroring asks first when the header does not say where left is', async ({
  start,
  folder,
}) => {
  const { page } = await start.browser((await writePhantom(folder, 0))[2]);
  await expect(page.locator('.letter').first()).toHaveText('?');
  await button(page, 'Preview').click();
  await expect(page.getByRole('dialog')).toContainText('Left and right are unknown');
  await button(page, 'Assume so').click();
  await expect(preview(page)).toBeVisible();
});

test('paired ids are shown before they are applied', async ({ start }) => {
  test.skip(!hasData, 'It needs Yerkes19.');
  const { page } = await start.browser(data.yerkes);
  await button(page, 'Preview').click();
  await expect(
    preview(page).getByRole('row', { name: '12 PUTAMEN_LEFT 51 PUTAMEN_RIGHT' }),
  ).toBeAttached();
});

test('the demo takes a new layer with the MEBRAINS structures, through the palette', async ({
  start,
}) => {
  const { page } = await start.browser();
  await button(page, 'Try the synthetic demo').click();
  await expect(structure(page)).toHaveText(/Putamen.*Basal ganglia.*Telencephalon/);
  await page.keyboard.press('Control+k');
  await page.getByRole('searchbox', { name: 'Command' }).pressSequentially('new label');
  await expect(page.getByRole('option', { name: 'New label layer' })).toHaveAttribute(
    'data-highlighted',
  );
  await page.keyboard.press('Enter');
  await button(page, 'Create').click();
  await expect(page.getByRole('treeitem')).toHaveText([
    'Amygdala',
    'Anterior commissure',
    'Nucleus accumbens',
    'Caudate',
    'Claustrum',
    'Putamen',
    'Pallidum',
  ]);
  await button(page, 'Brush').click();
  await type(page, 'Diameter', '1.2');
  await drag(page, 'Axial', [[0, 0]]);
  await menu(page, 'Atlas', 'Statistics');
  await expect(
    page.getByRole('row', { name: '1 Amygdala 5 0.63 -11.25 19.75 16.75' }),
  ).toBeVisible();
});
