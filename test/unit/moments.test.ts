import Sqlite from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { appendRun, applyPatch, diffLabels, forEachRun } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { diffChunks } from '../../core/project/chunk-differences.ts';
import { chunksOf } from '../../core/project/chunks.ts';
import { insertAlignment } from '../../main/project/alignments.ts';
import { firstCheckpoint, STRETCH } from '../../main/project/checkpoints.ts';
import { historyOf, lastRevision } from '../../main/project/journal.ts';
import { readChunks, readLayers, readPacked } from '../../main/project/layers.ts';
import { catchUp, changesAlong } from '../../main/project/moments.ts';
import { readPlans } from '../../main/project/plans.ts';
import { Project } from '../../main/project/project.ts';
import { knownResult } from '../support/alignments.ts';
import { phantomPlan } from '../support/plans.ts';
import { emptyProject, GRID, nextWrite, storedIds, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

const PLAN = phantomPlan();
const KINDS = ['paint', 'paint', 'paint', 'undo', 'undo', 'redo', 'rename', 'rare'] as const;
const moves = (length: number) =>
  fc.noShrink(
    fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.noBias(fc.nat(VOXELS - 100))), {
      minLength: length,
      maxLength: length,
    }),
  );

const alignmentIds = (db) => db.prepare('SELECT id FROM alignments WHERE present').all();

/** All that edits can change, as the ordinary readers give it. */
function stateOf(project: Project) {
  return project.read((db) =>
    JSON.stringify([
      readLayers(db).map(({ id, table }) => [
        id,
        table,
        readChunks(db, id).map(({ index, runs }) => [index, Buffer.from(runs).toString('base64')]),
      ]),
      alignmentIds(db),
      readPlans(db),
    ]),
  );
}

/** Plays the moves, and notes the state after each row. `ids` follows layer 1 apart from the store. */
function play(project: Project, played: [string, number][]) {
  const states = new Map([[project.read(lastRevision), stateOf(project)]]);
  const ids = storedIds(project);
  const commit = (change: object) =>
    project.commit(nextWrite(project), { title: 'Edit', changes: [change] });
  project.write((db) => {
    const { grid, header } = readLayers(db)[0];
    const spaces = { fixed: { grid, header }, moving: { grid, header } };
    const names = { scan: 'scan', template: 'template' };
    insertAlignment(db, { ...knownResult(1, 1).outcome, ...spaces, names, version: '' }, null);
    for (const [kind, n] of played) {
      const [first, second] = readLayers(db);
      if (kind === 'undo' || kind === 'redo') {
        if (historyOf(db)[kind] === null) continue;
        for (const { patch } of project.step(kind, nextWrite(project)).changes)
          if (patch) applyPatch(ids, patch);
      } else if (kind === 'paint') {
        const id = [0, 1, 2, 70000][n % 4];
        const offsets = Array.from({ length: n % 50 }, (_, m) => n + m);
        const patch = Uint32Array.from(offsets.flatMap((at) => [at, 1, ids[at], id]));
        commit({ kind: 'voxels', layer: 1, patch });
        ids.fill(id, n, n + offsets.length);
      } else if (kind === 'rename') {
        const after = [newLabel(1 + (n % 2), { name: `Name ${n}` })];
        commit({ kind: 'labels', layer: 1, before: first.table.labels, after });
      } else if (n % 3 === 0) {
        const [before = null] = readPlans(db);
        const after = before && n % 2 ? null : { ...PLAN, name: `Plan ${n}` };
        commit({ kind: 'plan', layer: 1, before, after });
      } else if (n % 3 === 1) {
        commit({ kind: 'alignment', layer: 1, alignment: 1, present: !alignmentIds(db)[0] });
      } else if (second) commit({ kind: 'presence', layer: second.id, present: false });
      else project.addLayers([{ ...readPacked(db, 1), chunks: [] }]);
      states.set(lastRevision(db), stateOf(project));
    }
  });
  return { states, ids };
}

function expectMoments(project: Project, states: Map<number, string>, every: number) {
  const last = project.read(lastRevision);
  for (const [revision, state] of states) {
    const nearEdge = (revision + 1) % (STRETCH / 2) < 3 || revision === last;
    if (revision % every !== 1 % every && !nearEdge) continue;
    const moment = project.at(revision);
    expect(moment.read(lastRevision)).toBe(revision);
    expect(stateOf(moment) === state, `step ${revision}`).toBe(true);
    moment.close();
  }
}

test('replaying the journal gives the stored voxels, and each moment is the state then', async () => {
  const property = fc.asyncProperty(moves(40), async (played) => {
    const project = new Project(await emptyProject(scratch()));
    const { states, ids } = play(project, played);
    const replayed = new Uint32Array(VOXELS);
    project.read((db) => {
      for (const { patch } of changesAlong(db, 0, lastRevision(db)))
        if (patch) applyPatch(replayed, patch);
    });
    for (const each of [replayed, ids])
      expect(Buffer.from(each.buffer).equals(Buffer.from(storedIds(project).buffer))).toBe(true);
    expectMoments(project, states, 1);
    project.close();
  });
  await fc.assert(property, { numRuns: 3 });
});

test('checkpoints give the same moments as replay, also once an older project has caught up', async () => {
  const [early, late] = await fc.sample(moves(350), 2);
  const path = await emptyProject(scratch());
  let project = new Project(path);
  const before = play(project, early).states;
  expectMoments(project, before, 100);
  project.close();
  new Sqlite(path).exec('DELETE FROM checkpoints').close();

  project = new Project(path);
  const states = new Map([...before, ...play(project, late).states]);
  expect(project.read(firstCheckpoint)).toBe(2 * STRETCH);
  expectMoments(project, states, 100);
  expect([1, 2, 3].map(() => project.write(catchUp))).toEqual([true, true, false]);
  expectMoments(project, states, 100);
  // A row that cannot be read shows that a jump no longer passes through it.
  project.write((db) => db.exec(`UPDATE changes SET body = x'ff' WHERE revision > 400`));
  expectMoments(project, new Map([...before].slice(0, 100)), 100);
  expect(() => project.at(9999)).toThrow(/study.earbar: It has no step 9999/);
  project.close();
});

test('the difference of two sets of chunks is that of their volumes', async () => {
  const fills = fc.array(fc.tuple(fc.nat(VOXELS), fc.nat(3000), fc.constantFrom(0, 1, 2, 70000)));
  const property = fc.property(fc.tuple(fills, fills), (sides) => {
    const [a, b] = sides.map((side) =>
      side.reduce((ids, [at, count, id]) => ids.fill(id, at, at + count), new Uint32Array(VOXELS)),
    );
    const joined: number[] = [];
    forEachRun(diffChunks(GRID, chunksOf(GRID, a), chunksOf(GRID, b).reverse()), (...run) =>
      appendRun(joined, ...run),
    );
    expect(joined).toEqual([...diffLabels(a, b)]);
  });
  await fc.assert(property, { numRuns: 20 });
});
