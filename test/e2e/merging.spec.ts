import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { withProject } from '../../main/project/baseline.ts';
import { Project } from '../../main/project/project.ts';
import { button, colourAt, ruler, stored, structure } from '../support/driving.ts';
import { earbarJson } from '../support/cli.ts';
import { nextWrite } from '../support/projects.ts';
import { test } from './fixtures.ts';
import { MARKUP, writePhantom } from './phantom.ts';

/** Gives a label a new cube of 3 mm, around (x, 0, 0). */
function addCube(path: string, id: number, xMm: number) {
  const rows = Array.from({ length: 36 }, (_, n) => 37 + (n % 6) + 80 * (37 + Math.floor(n / 6)));
  const patch = Uint32Array.from(rows.flatMap((row) => [80 * row + 37 + 2 * xMm, 6, 0, id]));
  withProject(new Project(path), (project) =>
    project.commit(nextWrite(project), {
      title: 'Paint',
      changes: [{ kind: 'voxels', layer: 2, patch }],
    }),
  );
}

test('another copy is compared in the slices, and merged once its conflict is chosen', async ({
  start,
  folder,
}) => {
  const [t1, , labels] = await writePhantom(folder);
  const [mine, theirs] = ['mine.earbar', 'theirs.earbar'].map((name) => join(folder, name));
  earbarJson('project', 'create', mine, t1, labels);
  copyFileSync(mine, theirs);
  addCube(mine, 1, 10);
  addCube(theirs, 2, 11);
  const { page, choose } = await start.browser(mine);
  await button(page, 'Review').click();
  await page.getByText('Compare', { exact: true }).last().click();
  await choose(() => button(page, 'Compare with another project…').click(), theirs);
  const rows = page.getByRole('group', { name: 'Structures that differ' }).getByRole('button');
  await expect(rows).toHaveText([`${MARKUP}0.069−27.00`, 'Cube0.974+27.00']);
  await rows.first().click();
  const isOrange = async () => {
    const [red, , blue] = await colourAt(page, (await ruler(page, 'Coronal'))(0.6, 0.6));
    return red > blue + 120;
  };
  await expect.poll(isOrange).toBe(true);

  await button(page, 'Merge it into this project…').click();
  await expect(button(page, 'Merge')).toBeDisabled();
  await page.setViewportSize({ width: 1280, height: 720 });
  const list = page.getByRole('region', { name: 'Merge', exact: true });
  const [room, first] = await Promise.all(
    [list, list.getByRole('group').filter({ hasText: 'Theirs' }).first()].map((each) =>
      each.boundingBox(),
    ),
  );
  expect(first.y + 4 * first.height).toBeLessThan(room.y + room.height);
  await button(page, 'Theirs').click();
  await button(page, 'Merge').click();
  await stored(page);
  await page.mouse.move(0, 0);
  await expect(structure(page)).toContainText(MARKUP);
});
