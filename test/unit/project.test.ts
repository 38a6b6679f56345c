import { readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { newLabel } from '../../core/labels/table.ts';
import { chunksOf, idsFromChunks } from '../../core/project/chunks.ts';
import { viewSchema } from '../../core/project/view.ts';
import { historyOf } from '../../main/project/journal.ts';
import { labelsOf, readLayers, readPacked } from '../../main/project/layers.ts';
import { Project } from '../../main/project/project.ts';
import { FORMAT, formatOf, migrate } from '../../main/project/schema.ts';
import {
  editBetween,
  emptyProject,
  GRID,
  nextWrite,
  storedIds,
  VOXELS,
} from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

const id = fc.constantFrom(0, 1, 255, 256, 65537, 16777217, 0xffffffff);
const fill = fc.tuple(id, fc.nat(VOXELS - 1), fc.integer({ min: 1, max: 3000 }));
const filled = (ids: Uint32Array, [value, start, length]: number[]) =>
  ids.slice().fill(value, start, start + length);
const firstDifference = (a: ArrayLike<number>, b: Uint32Array) =>
  b.findIndex((value, n) => value !== a[n]);

function paint(project: Project, run: number[], title?: string) {
  const ids = storedIds(project);
  return project.commit(nextWrite(project), editBetween(ids, filled(ids, run), title));
}

test('chunks give back every id', async () => {
  await fc.assert(
    fc.property(fc.array(fill), (runs) => {
      const ids = runs.reduce(filled, new Uint32Array(VOXELS));
      expect(firstDifference(idsFromChunks(GRID, chunksOf(GRID, ids)), ids)).toBe(-1);
    }),
  );
});

test('edits, undo, redo, new layers and restarts behave as two stacks of snapshots', async () => {
  const step = fc.oneof(
    fill,
    fc.constantFrom('undo', 'redo'),
    fc.constantFrom('undo', 'restart', 'add'),
  );
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 20, maxLength: 40 }),
    async (steps) => {
      const path = await emptyProject(scratch());
      let project = new Project(path);
      const done = [new Uint32Array(VOXELS)];
      const undone: typeof done = [];
      for (const each of steps) {
        if (each === 'restart') {
          project.close();
          project = new Project(path);
        } else if (each === 'add') project.addLayers([project.read((db) => readPacked(db, 1))]);
        else if (typeof each === 'string') {
          const [from, to, least] = each === 'undo' ? [done, undone, 1] : [undone, done, 0];
          const take = () => project.step(each, nextWrite(project));
          if (from.length === least) expect(take).toThrow(`nothing to ${each}`);
          else to.push((take(), from.pop()!));
        } else {
          paint(project, each);
          done.push(filled(done.at(-1)!, each));
          undone.length = 0;
        }
        expect(firstDifference(storedIds(project), done.at(-1)!)).toBe(-1);
      }
      project.close();
    },
  );
  await fc.assert(property, { numRuns: 15 });
});

test('after A, B, C, undo, D and two undos, only A remains', async () => {
  const project = new Project(await emptyProject(scratch()));
  ['A', 'B', 'C'].forEach((title, n) => paint(project, [n + 1, n, 1], title));
  project.step('undo', nextWrite(project));
  paint(project, [4, 3, 1], 'D');
  project.step('undo', nextWrite(project));
  const { history } = project.step('undo', nextWrite(project));
  expect([...storedIds(project).subarray(0, 4)]).toEqual([1, 0, 0, 0]);
  expect(history).toMatchObject({ undo: 'A', redo: 'B' });
  project.close();
});

test('renaming, deleting a label and removing a layer undo, and names stay text', async () => {
  const project = new Project(await emptyProject(scratch()));
  const labels = () => project.read((db) => labelsOf(db, 1));
  const [original] = labels();
  const renamed = newLabel(1, { name: `'); DROP TABLE labels; --`, colour: '#010203' });
  for (const change of [
    { kind: 'labels', layer: 1, before: [original], after: [renamed] },
    { kind: 'labels', layer: 1, before: [renamed], after: [] },
    { kind: 'presence', layer: 1, present: false },
  ]) {
    project.commit(nextWrite(project), { title: 'Edit', changes: [change] });
  }
  expect(project.read(readLayers)).toEqual([]);
  for (const expected of [[], [renamed], [original]]) {
    const { layers } = project.step('undo', nextWrite(project));
    expect(layers).toMatchObject([{ id: 1, table: { labels: expected } }]);
  }
  project.close();
});

test('a write sent twice counts once, and a stale or unfitting one is refused', async () => {
  const project = new Project(await emptyProject(scratch()));
  const [write, empty] = [nextWrite(project), storedIds(project)];
  const edit = editBetween(empty, filled(empty, [1, 0, 5]));
  expect(project.commit(write, edit)).toEqual(project.commit(write, edit));
  expect(() => project.commit({ ...write, key: 'other' }, edit)).toThrow('does not fit');
  expect(() => project.commit(nextWrite(project), edit)).toThrow('does not fit');
  const beyond = { kind: 'voxels', layer: 1, patch: Uint32Array.of(VOXELS - 1, 2, 0, 1) };
  expect(() => project.commit(nextWrite(project), { title: '', changes: [beyond] })).toThrow(
    'does not fit',
  );
  const undo = nextWrite(project);
  expect(project.step('undo', undo)).toEqual(project.step('undo', undo));
  expect(project.read(historyOf).undo).toBeNull();
  project.close();
});

test('a closed project is one file, which keeps its view and history when moved', async () => {
  const folder = scratch();
  const project = new Project(await emptyProject(folder));
  const view = viewSchema.parse({
    cursorMm: [1, 2, 3],
    layers: { 1: { range: [5, 9], locked: [1] } },
  });
  paint(project, [1, 0, 9], 'A');
  project.saveView(view);
  project.close();
  expect(readdirSync(folder)).toEqual(['study.earbar']);
  const elsewhere = join(scratch(), 'moved ü.earbar');
  renameSync(project.path, elsewhere);
  const moved = new Project(elsewhere);
  expect([moved.view(), moved.read(historyOf).undo]).toEqual([view, 'A']);
  moved.close();
});

test('a second writer gets a read-only view and the reason, until the first closes', async () => {
  const path = await emptyProject(scratch());
  const first = new Project(path);
  paint(first, [1, 0, 1]);
  const second = new Project(path);
  expect(storedIds(second)[0]).toBe(1);
  expect(() => paint(second, [1, 1, 1])).toThrow('open in another Earbar');
  first.close();
  const third = new Project(path);
  expect(paint(third, [1, 1, 1]).undo).toBe('Paint');
  second.close();
  third.close();
});

test.each([
  [
    'newer',
    (path: string) => new Sqlite(path).exec(`PRAGMA user_version = ${FORMAT + 1}`).close(),
    /format \d+.*Update Earbar/,
  ],
  [
    'foreign',
    (path: string) => new Sqlite(path).exec('PRAGMA application_id = 7').close(),
    /not an Earbar project/,
  ],
  ['empty', (path: string) => writeFileSync(path, ''), /is empty/],
  ['cut-off', (path: string) => truncateSync(path, 9000), /cut off/],
])('a %s project file is refused by name and left untouched', async (_, spoil, message) => {
  const folder = scratch();
  const path = await emptyProject(folder);
  spoil(path);
  const before = readFileSync(path);
  expect(() => new Project(path)).toThrow(message);
  expect(() => new Project(path)).toThrow(path);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(folder)).toEqual(['study.earbar']);
});

test('a migration runs only the missing steps, and all of them or none', () => {
  const db = new Sqlite(':memory:');
  const steps = ['CREATE TABLE a (x); INSERT INTO a VALUES (1)', 'UPDATE a SET x = x + 1'];
  const state = () => [formatOf(db), db.prepare('SELECT x FROM a').pluck().all()];
  migrate(db, steps.slice(0, 1));
  expect(() => migrate(db, [...steps, 'NONSENSE'])).toThrow();
  expect(state()).toEqual([1, [1]]);
  migrate(db, steps);
  expect(state()).toEqual([2, [2]]);
});
