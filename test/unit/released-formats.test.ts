import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unpackLayer } from '../../main/project/exporting.ts';
import { labelsOf, readPacked } from '../../main/project/layers.ts';
import { Project } from '../../main/project/project.ts';
import { FORMAT } from '../../main/project/schema.ts';
import { ROOT } from '../support/places.ts';
import { GRID, nextWrite, storedIds, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

// Each fixture has a ramp and a label layer that was painted, renamed, and the renaming undone.
test.each(Array.from({ length: FORMAT }, (_, n) => n + 1))('format %d opens whole', (format) => {
  const path = join(scratch(), 'old.earbar');
  copyFileSync(join(ROOT, `test/fixtures/format-${format}.earbar`), path);
  const project = new Project(path);
  const original = new Uint32Array(VOXELS).fill(65537, 100, 200);
  expect(unpackLayer(project.read((db) => readPacked(db, 2)))).toMatchObject({
    grid: GRID,
    extensions: [{ code: 6, bytes: Buffer.from('a remark') }],
    scale: { slope: 2, intercept: 1 },
    data: new Int16Array(VOXELS).map((_, n) => (n % 40) - 20),
  });
  expect(project.view()).toMatchObject({ cursorMm: [1, 2, 3], layers: { 2: { range: [5, 9] } } });
  expect(storedIds(project)).toEqual(original.slice().fill(65537, 45000, 45050));
  project.step('redo', nextWrite(project));
  expect(project.read((db) => labelsOf(db, 1))[1]).toMatchObject({
    name: 'Pu',
    parent: 1,
    level: 2,
  });
  project.step('undo', nextWrite(project));
  project.step('undo', nextWrite(project));
  expect(storedIds(project)).toEqual(original);
  project.close();
});
