import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { restoreStructure } from '../../core/history/restoring.ts';
import { describeSummary } from '../../core/history/summary.ts';
import { pageOf } from '../../core/history/timeline.ts';
import { applyPatch } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { newVolume } from '../../core/volume.ts';
import { createProgram } from '../../main/cli/program.ts';
import { readAlignments } from '../../main/project/alignments.ts';
import { compact, copyWithoutHistory } from '../../main/project/compacting.ts';
import { projectIdentity } from '../../main/project/identity.ts';
import { historyOf, lastRevision } from '../../main/project/journal.ts';
import { insertLayer, readLayers, readPacked } from '../../main/project/layers.ts';
import { packImage } from '../../main/project/packing.ts';
import { readSurfaces } from '../../main/project/pieces.ts';
import { readPlans } from '../../main/project/plans.ts';
import { Project } from '../../main/project/project.ts';
import { proposeRestoring } from '../../main/project/restoring.ts';
import { readTemplates } from '../../main/project/templates.ts';
import { provenanceOf } from '../../main/provenance/provenance.ts';
import { ROOT } from '../support/places.ts';
import { emptyProject, GRID, nextWrite, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';
import { newSession, presence } from '../support/sessions.ts';

const voxels = (...runs: number[]) => ({ kind: 'voxels', layer: 1, patch: Uint32Array.from(runs) });
const CAUDATE = newLabel(2, { name: 'Caudate' });
const labels = (before: object[], after: object[]) => ({ kind: 'labels', layer: 1, before, after });
const start = (ids: ArrayLike<number>) => Array.from({ length: 12 }, (_, n) => ids[n]).join('');
const noise = (name: string) =>
  packImage(newVolume(GRID, new Uint8Array(randomBytes(VOXELS))), {
    name,
    fileName: `${name}.nii`,
    sourcePath: `/scans/${name}.nii`,
    warnings: [],
  });

function opened(path: string, purpose?: 'read') {
  const project = new Project(path, purpose);
  onTestFinished(() => project.close());
  return project;
}

/** Steps 2 and 3 are Ada's, 4 to 6 are Bo's, and the last comes an hour later. Voxels are 1 mm³. */
async function curated() {
  vi.stubEnv('EARBAR_AUTHOR', 'Ada');
  const session = newSession();
  const path = await emptyProject(session.folder);
  await session.open([path]);
  await session.commit([voxels(0, 4, 0, 1)]);
  await session.commit([labels([], [CAUDATE]), voxels(4, 4, 0, 2)]);
  vi.stubEnv('EARBAR_AUTHOR', 'Bo');
  await session.commit([voxels(0, 2, 1, 2, 4, 1, 2, 1, 8, 2, 0, 1, 10, 1, 0, 2)]);
  await session.commit([voxels(20, 7, 0, 1)]);
  await session.journal('undo');
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3600_000);
  await session.commit([labels([CAUDATE], [{ ...CAUDATE, name: 'Cd' }])]);
  later.mockRestore();
  const shown = async () => idsFromChunks(GRID, await session.call('labelVoxels', { layer: 1 }));
  return { ...session, path, shown, project: session.state().id };
}

test('the timeline groups steps by author and pause, and says what each changed', async () => {
  const { call } = await curated();
  const sittings = await call('sittings', { from: 0 });
  expect(sittings.map(({ author, first, last }) => `${author} ${first}-${last}`)).toEqual([
    'Ada 1-3',
    'Bo 4-6',
    'Bo 7-7',
  ]);
  const entries = await call('entries', { first: 1, last: 7 });
  expect(entries.map(({ title, summary }) => `${title}: ${describeSummary(summary)}`)).toEqual([
    'Edit: renamed Caudate to Cd',
    'Undo: Edit: Putamen −7 mm³, 7 voxels',
    'Edit: Putamen +7 mm³, 7 voxels',
    'Edit: 2 structures, 6 mm³, 6 voxels',
    'Edit: Caudate +4 mm³, 4 voxels; added Caudate',
    'Edit: Putamen +4 mm³, 4 voxels',
    'Add labels: added labels',
  ]);
  expect((await call('netChange', { first: 4, last: 6 })).structures).toMatchObject([
    { name: 'Putamen', gainedMm3: 3, lostMm3: 2 },
    { name: 'Caudate', gainedMm3: 3, lostMm3: 1 },
  ]);
  expect([120, 71, 70, 11].map((step) => pageOf({ first: 11, last: 120 }, step).first)).toEqual([
    71, 71, 21, 11,
  ]);
});

test('while the past is shown it is what is read, and nothing can be edited', async () => {
  const { call, commit, journal, shown, project } = await curated();
  const ids = await shown();
  const { moment, state, changes } = await call('showMoment', { project, from: 7, to: 3 });
  expect([moment.author, state.layers[0].table.labels[1].name]).toEqual(['Ada', 'Caudate']);
  expect([applyPatch(ids, changes[0].patch), await shown()].map(start)).toEqual([
    '111122220000',
    '111122220000',
  ]);
  await expect(commit([voxels(30, 1, 0, 1)])).rejects.toThrow(/earlier moment/);
  await expect(journal('undo')).rejects.toThrow(/earlier moment/);
  await expect(call('showMoment', { project, from: 3, to: 8 })).rejects.toThrow(/no step 8/);
  expect(start(await shown())).toBe('111122220000');
  await call('start', { client: 'a page that was reloaded' });
  expect(start(await shown())).toBe('221112221120');
});

test('the commands name versions, and restore one or a structure as a step that can be undone', async () => {
  const { call, open, journal, shown, state, path, at } = await curated();
  await call('closeProject');
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const run = async (command: string, ...args: string[]) => {
    await createProgram().parseAsync(['project', command, path, ...args, '--json'], {
      from: 'user',
    });
    return JSON.parse(log.mock.lastCall[0]);
  };
  await run('version', 'Draft', '--at', '3');
  expect(await run('version', 'First', '--at', 'draft')).toMatchObject([
    { name: 'First', revision: 3 },
  ]);
  await expect(run('version', 'first')).rejects.toThrow(/Step 3 is named "First"/);
  await expect(run('version', '12')).rejects.toThrow(/no name for a version/);
  await expect(run('restore', 'Final')).rejects.toThrow(/no version "Final".*"First"/);
  await expect(run('restore', '3', '--structure', 'Putamn')).rejects.toThrow(/Is "Putamen" meant/);
  const { written } = await run('export', '-o', at('then'), '--at', 'First');
  expect(readFileSync(written.at(-1), 'utf8')).toContain('"Caudate"');

  expect(await run('restore', 'First', '--structure', 'putamen')).toMatchObject({ revision: 8 });
  expect(await run('restore', 'First')).toMatchObject({ revision: 9, summary: { voxels: 1 } });
  expect(await run('restore', 'First')).toMatchObject({ revision: null });
  const { entries } = await run('history', '--steps', '2');
  expect(entries.map(({ title }) => title)).toEqual([
    'Restore "First"',
    'Restore Putamen from "First"',
  ]);
  expect(await run('version', 'First', '--remove')).toEqual([]);
  await open([path]);
  for (const expected of ['111122220000 Caudate', '111122220020 Cd', '221112221120 Cd']) {
    expect(`${start(await shown())} ${state().layers[0].table.labels[1].name}`).toBe(expected);
    await journal('undo');
  }
});

test('a structure comes back with its parts and its group, around what is locked or gone', () => {
  const table = (...rows: number[][]) => ({
    levels: 3,
    labels: rows.map(([id, parent, level]) => newLabel(id, { parent, level })),
  });
  const then = table([1, 0, 1], [2, 1, 2], [3, 2, 3], [4, 0, 1], [5, 0, 1], [6, 0, 1]);
  const now = table([2, 0, 1], [4, 0, 1], [5, 0, 1], [7, 2, 2]);
  // Each voxel as it is, and as it was.
  const pairs = [
    [0, 3],
    [4, 3],
    [5, 3],
    [7, 4],
    [2, 6],
    [4, 0],
    [2, 5],
  ];
  const patch = Uint32Array.from(pairs.flatMap((pair, n) => [n, 1, ...pair]));
  const restored = restoreStructure({ id: 2, now, then, patch, locked: [5] });
  const ids = Uint8Array.from(pairs, ([is]) => is);
  expect([...applyPatch(ids, restored.patch)]).toEqual([3, 3, 5, 4, 0, 4, 0]);
  expect(restored.spared).toBe(1);
  expect(restored.table).toEqual(
    table([1, 0, 1], [2, 1, 2], [3, 2, 3], [4, 0, 1], [5, 0, 1], [7, 2, 3]),
  );
});

const contentOf = (db) => [
  readLayers(db).map(({ id }) => readPacked(db, id)),
  ...[readSurfaces, readAlignments, readPlans].map((read) => read(db)),
];

function releasedProject() {
  const path = join(scratch(), 'old.earbar');
  copyFileSync(join(ROOT, 'test/fixtures/format-3.earbar'), path);
  return path;
}

test('every step of a released project is restored, with its layers, skull, alignment and plan', () => {
  const path = releasedProject();
  const reader = new Project(path, 'read');
  const steps = Array.from({ length: reader.read(lastRevision) }, (_, n) => n + 1);
  const contents = steps.map((step) => JSON.stringify(reader.readAt(step, contentOf)));
  reader.close();
  expect(new Set(contents).size).toBeGreaterThan(4);
  const project = opened(path);
  // From the last step to the first, all goes at once; then it comes back step by step.
  for (const step of steps) {
    const { edit } = proposeRestoring(project, step);
    if (edit.changes[0]) project.commit(nextWrite(project), edit);
    expect(JSON.stringify(project.read(contentOf)) === contents[step - 1], `step ${step}`).toBe(
      true,
    );
  }
});

/** It has a removed layer, and one that a job stored and nobody accepted. */
function cluttered() {
  const project = opened(releasedProject());
  project.addLayers([noise('Removed scan')]);
  const removed = project.read(readLayers).at(-1).id;
  project.commit(nextWrite(project), { title: 'Remove', changes: [presence(removed, false)] });
  const refused = project.write((db) => insertLayer(db, noise('Refused result'), false));
  return { project, removed, refused };
}

test('compacting frees only what no step can reach', () => {
  const { project, removed, refused } = cluttered();
  const reachable = (db) =>
    JSON.stringify([contentOf(db), readTemplates(db), readPacked(db, removed, 'stored')]);
  const kept = project.read(reachable);
  const { before, after } = compact(project);
  expect(before - after).toBeGreaterThan(0.9 * VOXELS);
  expect(statSync(project.path).size).toBe(after);
  expect(project.read((db) => readPacked(db, refused, 'stored').frames)).toEqual([]);
  expect(project.read(reachable) === kept).toBe(true);
  expect(project.step('undo', nextWrite(project)).layers.at(-1).name).toBe('Removed scan');
});

test('a copy without history has the present, its provenance and its identity, and no removed layer', async () => {
  const { project, refused } = cluttered();
  const path = join(scratch(), 'copy.earbar');
  const { before, after } = await copyWithoutHistory(project, path);
  expect(before - after).toBeGreaterThan(1.8 * VOXELS);
  expect(readFileSync(path, 'latin1')).not.toMatch(/Removed scan|Refused result/);
  const copy = opened(path);
  const told = (db) => [
    projectIdentity(db),
    readTemplates(db),
    provenanceOf(db, 1, { paths: true }),
  ];
  expect(copy.read(told)).toEqual(project.read(told));
  expect(JSON.stringify(copy.read(contentOf)) === JSON.stringify(project.read(contentOf))).toBe(
    true,
  );
  const revision = project.read(lastRevision);
  expect(copy.read(historyOf)).toEqual({ revision, undo: null, redo: null });

  copy.addLayers([noise('New')]);
  expect(copy.read(readLayers).at(-1).id).toBe(refused + 1);
  copy.commit(nextWrite(copy), { title: 'Paint', changes: [voxels(0, 1, 0, 1)] });
  expect(copy.step('undo', nextWrite(copy)).history.undo).toBeNull();
  expect(copy.readAt(revision, readLayers)).toEqual(project.read(readLayers));
});
