import { createHash } from 'node:crypto';
import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { newLabel } from '../../core/labels/table.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { compact, copyWithoutHistory } from '../../main/project/compacting.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { insertLayer, readLayers, readPacked } from '../../main/project/layers.ts';
import { packImage, packLabels } from '../../main/project/packing.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { migrate } from '../../main/project/schema.ts';
import { checkProject, recoverProject } from '../../main/recovery/checking.ts';
import { PAGE, pagesOf } from '../support/damage.ts';
import { GRID, VOXELS } from '../support/projects.ts';
import { scratch, scratchCopy } from '../support/scratch.ts';

const origin = (name: string) => ({ name, fileName: `${name}.nii`, sourcePath: '', warnings: [] });
const ids = new Uint8Array(VOXELS).map((_, n) => 1 + (Math.floor(n / 7) % 3));
const table = { levels: 1, labels: [1, 2, 3].map((id) => newLabel(id, { name: `Area ${id}` })) };
const atlas = packLabels({ grid: GRID, header: newHeader(GRID), table, ids }, origin('atlas'));
/** Noise, which does not deflate, so the image is over half of the file. */
const noise = createHash('shake128', { outputLength: 4 * VOXELS }).digest();
const image = packImage(
  newVolume(GRID, new Uint32Array(Uint8Array.from(noise).buffer)),
  origin('t1'),
);

async function cutAndRecovered(whole: string, bytes: number) {
  const path = scratchCopy(whole);
  truncateSync(path, Math.floor(bytes));
  const into = `${path}.new.earbar`;
  const { lost } = await recoverProject({ path, into });
  expect(checkProject({ path: into })).toEqual([]);
  const project = new Project(into, 'read');
  const [layer] = project.read(readLayers);
  const found = project.read((db) => unpackLayer(readPacked(db, layer.id)));
  project.close();
  expect(found.table).toEqual(table);
  expect(Buffer.from(found.ids).equals(ids)).toBe(true);
  return lost;
}

/** As earlier releases wrote it: the image first, and its table among the first. */
function imageFirst(path: string) {
  const db = new Sqlite(path);
  migrate(db);
  for (const each of [image, atlas]) insertLayer(db, each);
  db.close();
  return path;
}

async function fromOlder(path: string, work: (project: Project) => unknown) {
  const project = new Project(imageFirst(path));
  await work(project);
  project.close();
}

test.each<[string, (path: string) => Promise<unknown>]>([
  ['new project', (path) => createProject(path, [image, atlas])],
  ['compacted project', (path) => fromOlder(path, compact)],
  ['copy', (path) => fromOlder(`${path}.earbar`, (project) => project.copyTo(path))],
  [
    'copy without history',
    (path) => fromOlder(`${path}.earbar`, (p) => copyWithoutHistory(p, path)),
  ],
])('a %s that is cut off loses only its image', async (_, make) => {
  const path = join(scratch(), 'p.earbar');
  await make(path);
  for (const share of [0.5, 0.9, 0.99])
    expect(await cutAndRecovered(path, share * statSync(path).size)).toEqual(['The data of "t1".']);
});

test('descriptions that later layers pushed to the end are found where they were', async () => {
  const path = join(scratch(), 'p.earbar');
  await createProject(path, [image, atlas]);
  const { size } = statSync(path);
  const project = new Project(path);
  project.addLayers(Array(12).fill({ ...atlas, chunks: [] }));
  project.close();
  expect(Math.min(...pagesOf(path, 'layers').slice(1))).toBeGreaterThan(size / PAGE);
  expect((await cutAndRecovered(path, 0.9 * size)).join()).toMatch('description of "atlas"');
});

test('where nothing is left, the failure says what is wrong with the file', async () => {
  const path = imageFirst(join(scratch(), 'p.earbar'));
  await expect(cutAndRecovered(path, 2 * PAGE)).rejects.toThrow(
    /cut off: the last .* are missing.*Nothing can be recovered/,
  );
});
