import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { planDifferences } from '../../core/comparing/plan-changes.ts';
import { fromRows } from '../../core/geometry/affine.ts';
import { newLabel } from '../../core/labels/table.ts';
import { planSchema } from '../../core/planning/plan.ts';
import { newHeader } from '../../core/volume.ts';
import { addCompareCommand } from '../../main/cli/project-compare.ts';
import { addMergeCommand } from '../../main/cli/project-merge.ts';
import { withProject } from '../../main/project/baseline.ts';
import { readLayer } from '../../main/project/layers.ts';
import { packLabels } from '../../main/project/packing.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { insertRemarks, readRemarks } from '../../main/project/remarks.ts';
import { editBetween, emptyProject, nextWrite, storedIds, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

function run(...args: string[]) {
  const [group, log] = [
    new Command(),
    vi.spyOn(console, 'log').mockImplementation(() => undefined),
  ];
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  for (const add of [addCompareCommand, addMergeCommand]) add(group);
  group.parse([...args, '--json'], { from: 'user' });
  return JSON.parse(log.mock.lastCall[0]);
}

const inProject = (path: string, work) => withProject(new Project(path), work);
const firstRow = (path: string) => inProject(path, (p) => storedIds(p).slice(0, 12).join(''));

/** Paints the start of the first row. A dot leaves a voxel as it is. */
function paint(path: string, row: string, ...added: object[]) {
  inProject(path, (project) => {
    const before = storedIds(project);
    const edit = editBetween(
      before,
      before.map((id, n) => (/\d/.test(row[n] ?? '') ? +row[n] : id)),
    );
    if (added[0]) edit.changes.push({ kind: 'labels', layer: 1, before: [], after: added });
    project.commit(nextWrite(project), edit);
  });
}

async function twoCopies() {
  const folder = scratch();
  const [mine, theirs] = [await emptyProject(folder), join(folder, 'student.earbar')];
  paint(mine, '.111');
  copyFileSync(mine, theirs);
  paint(mine, '1.....22', newLabel(2, { name: 'Caudate' }));
  paint(theirs, '....1..222', newLabel(2, { name: 'Claustrum' }));
  return { folder, mine, theirs };
}

test('a merge renumbers, is one step, happens once, and goes on from where it ended', async () => {
  const { mine, theirs } = await twoCopies();
  const subject = { kind: 'structure', layer: 1, label: 2, name: 'Claustrum' };
  const status = {
    id: 'a',
    author: 'B',
    time: 1,
    revision: 3,
    kind: 'status',
    subject,
    status: 'ready',
    mark: '',
    replaces: [],
  };
  inProject(theirs, (project) => project.write((db) => insertRemarks(db, [status])));
  const bytes = readFileSync(theirs);
  expect(() => run('merge', mine, theirs)).toThrow('3 open conflicts');
  expect(() => run('merge', mine, mine)).toThrow('itself');
  const answers = ['--prefer', 'theirs', '--choose', '1:structure:1=both'];
  expect(run('merge', mine, theirs, ...answers)).toMatchObject({ merged: true, remarks: 1 });
  expect(firstRow(mine)).toBe('111110233300');
  inProject(mine, (project) => {
    const { labels } = project.read((db) => readLayer(db, 1)).table;
    expect(labels.map(({ name }) => name)).toEqual(['Putamen', 'Caudate', 'Claustrum']);
    expect(project.read(readRemarks)).toEqual([{ ...status, subject: { ...subject, label: 3 } }]);
    project.step('undo', nextWrite(project));
  });
  expect(firstRow(mine)).toBe('111100220000');
  expect(run('merge', mine, theirs, ...answers).merged).toBe(true);
  expect(run('merge', mine, theirs)).toMatchObject({ merged: false, decisions: [], remarks: 0 });
  expect(readFileSync(theirs).equals(bytes)).toBe(true);

  paint(theirs, '..........2');
  expect(run('merge', mine, theirs).decisions).toMatchObject([
    { name: 'Claustrum', conflict: false },
  ]);
  expect(firstRow(mine)).toBe('111110233330');
  run('merge', theirs, mine);
  expect(firstRow(theirs)).toBe('111110233330');
});

test('a merge leaves locked structures alone, and names what it does not take', async () => {
  const { mine, theirs } = await twoCopies();
  inProject(mine, (project) =>
    project.saveView({ ...project.view(), layers: { 1: { locked: [1, 2] } } }),
  );
  inProject(theirs, (project) => {
    const layer = project.read((db) => readLayer(db, 1));
    project.addLayers([{ layer: { ...layer, name: 'vessels' }, chunks: [] }]);
  });
  expect(run('merge', mine, theirs, '--prefer', 'theirs').notes[0]).toContain(
    'vessels is not merged',
  );
  expect(firstRow(mine)).toBe('111100223300');
});

test('a comparison gives Dice and volumes, of two steps and of a project in another axis order', async () => {
  const { folder, mine } = await twoCopies();
  expect(run('compare', mine, '--from', '2').layers[0]).toMatchObject({
    voxels: { added: 3, removed: 0, relabelled: 0 },
    structures: [
      { name: 'Caudate', dice: 0, changeMm3: 2 },
      { name: 'Putamen', dice: 6 / 7, beforeMm3: 3, afterMm3: 4, largestAtMm: [-19.5, 0, 0] },
    ],
    labels: [{ id: 2, change: 'added' }],
  });
  const write = async (name: string, shiftMm: number) => {
    const affine = fromRows([
      [0, -1, 0, 19.5 + shiftMm],
      [1, 0, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ]);
    const [grid, ids] = [{ dims: [35, 40, 33], affine }, new Uint8Array(VOXELS)];
    for (const i of [0, 1, 2, 3, 6, 7]) ids[35 * (39 - i)] = 1;
    const atlas = {
      grid,
      header: newHeader(grid),
      ids,
      table: { levels: 1, labels: [newLabel(1)] },
    };
    const origin = { name, fileName: 'a.nii', sourcePath: '', warnings: [] };
    await createProject(join(folder, name), [packLabels(atlas, origin)]);
    return run('compare', mine, join(folder, name)).layers[0].voxels;
  };
  expect(await write('turned.earbar', 0)).toEqual({ added: 0, removed: 0, relabelled: 2 });
  expect(await write('shifted.earbar', 0.4)).toBeNull();
});

test('a changed trajectory says how far it has moved', () => {
  const planWith = (targetMm: number[], tiltDeg: number, version: number) => {
    const one = {
      id: 't',
      name: 'T',
      colour: '#ffffff',
      targetMm,
      approach: { tiltDeg, swivelDeg: 0 },
    };
    return [planSchema.parse({ id: 'p', name: 'P', scan: 1, version, trajectories: [one] })];
  };
  expect(planDifferences(planWith([0, 0, 0], 0, 1), planWith([3, 4, 0], 10, 2))).toMatchObject([
    { trajectory: 'T', text: 'Target moved 5 mm. From tilt 0°, swivel 0° to tilt 10°, swivel 0°.' },
  ]);
});
