import { readFileSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { newLabel } from '../../core/labels/table.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { labelsOf, readLayers, readPacked } from '../../main/project/layers.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { packImage, packLabels } from '../../main/project/packing.ts';
import { readPlans } from '../../main/project/plans.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { readRemarks, insertRemarks } from '../../main/project/remarks.ts';
import { nameVersion, readVersions } from '../../main/project/versions.ts';
import { editBetween, GRID, nextWrite, storedIds, VOXELS } from './projects.ts';

export const PAGE = 4096;

const origin = (name: string) => ({ name, fileName: `${name}.nii`, sourcePath: '', warnings: [] });

/** Labels in stripes, of which the first 1,000 voxels are painted over, and an image of several pages. */
export async function stripedProject(path: string) {
  const ids = new Uint8Array(VOXELS).map((_, n) => 1 + (Math.floor(n / 7) % 3));
  const table = { levels: 1, labels: [1, 2, 3].map((id) => newLabel(id, { name: `Area ${id}` })) };
  const image = newVolume(
    GRID,
    new Uint8Array(VOXELS).map((_, n) => Math.imul(n, n * n) >>> 30),
  );
  await createProject(path, [
    packLabels({ grid: GRID, header: newHeader(GRID), table, ids }, origin('atlas')),
    packImage(image, origin('t1')),
  ]);
  const project = new Project(path);
  for (const id of [1, 2, 3]) {
    const before = storedIds(project);
    project.commit(
      nextWrite(project),
      editBetween(before, before.slice().fill(id, 0, 1300 - 300 * id)),
    );
  }
  project.step('undo', nextWrite(project));
  const [before] = project.read((db) => labelsOf(db, 1));
  const renaming = {
    kind: 'labels',
    layer: 1,
    before: [before],
    after: [{ ...before, name: 'V1' }],
  };
  project.commit(nextWrite(project), { title: 'Rename', changes: [renaming] });
  const stamp = { id: 'a', author: 'Ada', time: 1, revision: 3 };
  project.write((db) => {
    nameVersion(db, 4, 'Draft');
    insertRemarks(db, [{ ...stamp, kind: 'answer', thread: 'b', text: 'Too wide.' }]);
  });
  project.close();
}

export function contentOf(path: string) {
  const project = new Project(path, 'read');
  const content = project.read((db) => {
    const layers = readLayers(db).map(({ id }) => [id, unpackLayer(readPacked(db, id))]);
    const { 1: atlas, 2: image } = Object.fromEntries(layers);
    return {
      ids: atlas && Buffer.from(atlas.ids).toString('latin1'),
      labels: atlas?.table.labels,
      image: image && Buffer.from(image.data).toString('base64'),
      plans: readPlans(db),
      remarks: readRemarks(db),
      versions: readVersions(db),
      journal: db.prepare('SELECT * FROM journal').all(),
    };
  });
  project.close();
  return content;
}

export function alter(path: string, sql: string, ...values: unknown[]) {
  const db = new Sqlite(path);
  db.pragma('foreign_keys = OFF');
  db.prepare(sql).run(...values);
  db.close();
}

/** In the order in which SQLite reaches them, so the root is first. */
export function pagesOf(path: string, name: string): number[] {
  const db = new Sqlite(path, { readonly: true });
  const pages = db.prepare('SELECT pageno FROM dbstat WHERE name = ?').pluck().all(name);
  db.close();
  return pages;
}

/** With zeros, or with noise from a seed. */
export function overwrite(path: string, page: number, seed = 0) {
  const bytes = readFileSync(path);
  for (let at = 0, state = seed; at < PAGE; at++) {
    state = seed && (Math.imul(state, 1664525) + 1013904223) >>> 0;
    bytes[(page - 1) * PAGE + at] = state >>> 24;
  }
  writeFileSync(path, bytes);
}
