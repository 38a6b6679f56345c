import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { depthFirst } from '../../core/labels/hierarchy.ts';
import { exportPlans } from '../../main/planning/project-plans.ts';
import { exportProject } from '../../main/project/exporting.ts';
import { changesOf, rowsBetween } from '../../main/project/journal.ts';
import { readLayer } from '../../main/project/layers.ts';
import { Project } from '../../main/project/project.ts';
import { alter } from '../support/damage.ts';
import { ROOT } from '../support/places.ts';
import { scratchCopy } from '../support/scratch.ts';

const FIXTURE = join(ROOT, 'test/fixtures/format-3.earbar');
const SWOLLEN = deflateRawSync(Buffer.alloc(2e6));

async function exportAll(path: string) {
  const [project, out] = [new Project(path, 'read'), join(dirname(path), 'a/b/out')];
  try {
    project.read((db) => rowsBetween(db, 1, 99).map((row) => changesOf(db, row)));
    for (const write of [exportProject, exportPlans]) await write(project, out);
  } finally {
    project.close();
  }
}

const described = (field: string, json: string, where = 'id = 1') =>
  `UPDATE layers SET description = json_set(description, '$.${field}', json('${json}')) WHERE ${where}`;
const PIECES = `description ->> 'kind' = 'piece'`;

test.each([
  [
    'UPDATE blobs SET bytes = ? WHERE hash IN (SELECT hash FROM frames WHERE layer = 2)',
    /more than/,
  ],
  [`UPDATE changes SET body = ? WHERE kind = 'voxels'`, /more than/],
  ['UPDATE warps SET shifts = ?', /does not fit its grid/],
  [`UPDATE chunks SET runs = x'00ffffffff0f01'`, /voxels .* damaged/],
  ['UPDATE chunks SET chunk = chunk + 1000', /voxels .* damaged/],
  ['UPDATE labels SET level = 1000000000', /label table/],
  [described('grid.dims', '[100000, 100000, 100000]'), /too many voxels/],
  [described('grid.dims', '[1000, 1000, 1000]', 'id = 2'), /too short/],
  [described('home.id', '"/../../x"', PIECES), /home\.id/],
  [`UPDATE alignments SET description = json_set(description, '$.affine', 'x')`, /Alignment 1/],
])('a project is refused after %s', async (sql, message) => {
  const path = scratchCopy(FIXTURE);
  alter(path, sql, ...(sql.includes('?') ? [SWOLLEN] : []));
  await expect(exportAll(path)).rejects.toThrow(message);
});

test('stored names lead no export out of its folder, and a cycle of parents is cut', async () => {
  const [path, name] = [scratchCopy(FIXTURE), '../../up'];
  for (const field of ['name', 'fileName', 'piece.fileName', 'home.name'])
    alter(path, described(field, `"${name}"`, field.includes('.') ? PIECES : `NOT ${PIECES}`));
  for (const [table, field] of [
    ['alignments', 'names.scan'],
    ['plans', 'name'],
  ])
    alter(
      path,
      `UPDATE ${table} SET description = json_set(description, '$.${field}', ?)`,
      `/../${name}`,
    );
  alter(path, 'UPDATE labels SET parent = 65538 - id WHERE layer = 1');
  await exportAll(path);
  const outside = readdirSync(dirname(path), { recursive: true }).filter(
    (each) => !/out/.test(each),
  );
  expect(outside.sort()).toEqual(['a', join('a', 'b'), 'study.earbar']);
  const project = new Project(path, 'read');
  const { table } = project.read((db) => readLayer(db, 1));
  project.close();
  expect(depthFirst(table).map(({ id }) => id)).toEqual([1, 65537]);
});
