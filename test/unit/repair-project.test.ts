import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IDENTITY, transformPoint } from '../../core/geometry/affine.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { planSchema } from '../../core/planning/plan.ts';
import { setupSchema } from '../../core/project/alignment.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { MEASURES } from '../../core/quality/names.ts';
import { inheritedStatuses } from '../../core/repair/statuses.ts';
import { remarksSchema } from '../../core/review/remark.ts';
import { writeReply } from '../../core/review/reply.ts';
import { standingOf } from '../../core/review/statuses.ts';
import { itemFor } from '../../core/review/subjects.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { projectIdentity } from '../../main/project/identity.ts';
import { contentsOf } from '../../main/review/contents.ts';
import { importReply } from '../../main/review/replies.ts';
import { reviewStatus } from '../../main/review/status.ts';
import { atlasOf, centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { newSession, presence } from '../support/sessions.ts';

const GRID = storedAs(ORDERS[1], [6, 6, 6], [1, 1, 1], [-2, -2, -2]);
const PAINTED = [2, -1, 3];

/** A scan with painted labels, a plan, a mesh and an alignment to a template. */
async function study() {
  const app = newSession();
  const image = newVolume(
    GRID,
    Float32Array.from(centresOf(GRID), (_, n) => n + 0.5),
  );
  const ids = centresOf(GRID).map((mm) => +mm.every((v) => v === 0 || v === 1));
  for (const name of ['scan', 'template']) await writeVolume(app.at(`${name}.nii`), image);
  await writeAtlas(app.at('labels.nii'), atlasOf(GRID, ids, [{ id: 7, name: 'Site' }]), false);
  await app.open(['scan.nii', 'template.nii', 'labels.nii'].map(app.at));
  const plan = planSchema.parse({ id: 'p', name: 'Left', scan: 1, atlas: 3 });
  const measures = Object.fromEntries(MEASURES.map((name) => [name, { score: 1 }]));
  const outcome = {
    ...{ title: 'Rigid', setup: setupSchema.parse({ scan: 1, template: 2 }), found: {} },
    ...{ affine: IDENTITY, rigid: IDENTITY, assessment: null, quality: { score: 1, measures } },
  };
  await app.call('acceptResult', { outcome, warps: null, carried: [] });
  await app.commit([
    { kind: 'voxels', layer: 3, patch: Uint32Array.of(offsetAt(GRID, PAINTED), 1, 0, 7) },
    { kind: 'plan', layer: 1, before: null, after: plan },
    { kind: 'alignment', layer: 1, alignment: 1, present: true },
  ]);
  const mesh = await app.call('runOnSurfaces', {
    operation: 'labels.mesh',
    inputs: { atlas: [3] },
    parameters: { id: [1] },
  });
  const { changes } = mesh;
  await app.journal('commit', { edit: { title: 'Mesh', changes, provenance: mesh.provenance } });

  async function repair(operation: string, parameters = {}) {
    const layers = app.state().layers.flatMap(({ id, name }) => (name === 'template' ? [] : id));
    const done = await app.call('repairLayers', { operation, parameters, layers });
    const all = [...done.added.map(({ id }) => presence(id, true)), ...done.edit.changes];
    await app.journal('commit', { edit: { ...done.edit, changes: all } });
    const { id, grid } = done.added[1];
    const voxels = idsFromChunks(grid, await app.call('labelVoxels', { layer: id }));
    return { ...done, labelAt: (mm) => voxels[offsetAt(grid, mm)] };
  }
  return { ...app, repair };
}

test('a new grid takes labels, plans and alignments along, and a turn takes out what it breaks', async () => {
  const app = await study();
  const { history, ...before } = app.state();
  const padded = await app.repair('pad', { margin: 2 });
  const [scan, labels] = padded.added;
  expect([padded.costs, padded.labelAt(PAINTED), labels.name]).toEqual([[], 7, 'labels']);
  expect(labels.table).toEqual(before.layers[2].table);
  expect(app.state()).toMatchObject({
    plans: [{ scan: scan.id, atlas: labels.id }],
    alignments: [
      { affine: IDENTITY, setup: { scan: scan.id }, moving: { grid: { dims: [10, 10, 10] } } },
    ],
    surfaces: before.surfaces,
  });

  const turned = await app.repair('header.sphinx');
  expect(turned.labelAt([-2, 3, -1])).toBe(7);
  expect(transformPoint(app.state().alignments[0].affine, PAINTED)).toEqual([-2, 3, -1]);
  expect(turned.costs.join()).toMatch(/plan "Left".*stale.*surfaces.*taken out.*stay.*template/);
  expect([app.state().surfaces, app.state().plans[0].scan]).toEqual([[], scan.id]);

  for (let n = 0; n < 2; n++) await app.journal('undo');
  expect(app.state()).toMatchObject({ ...before, history: { undo: history.undo } });
});

test('a flip voids the alignment, and is on record with the hand edits before it', async () => {
  const app = await study();
  await expect(app.repair('header.flip')).rejects.toThrow('other hemisphere');
  const { added, labelAt, costs } = await app.repair('header.flip', { confirmSidesSwapped: true });
  expect([labelAt([-2, -1, 3]), app.state().alignments, costs[0]]).toEqual([
    7,
    [],
    expect.stringContaining('no longer holds'),
  ]);
  for (const { warnings } of added) expect(warnings.join()).toMatch(/flipped by hand/);
  const { layers } = await app.call('provenance', { layer: added[1].id });
  expect(layers[0].steps).toMatchObject([{ title: 'Flip left and right' }]);
  expect(layers.find(({ id }) => id === 3).handEdits).toMatchObject([{ edits: 1 }]);
});

test('statuses pass to the new layer, and a flip ends an approval', () => {
  const subject = { kind: 'structure', layer: 3, label: 7, name: 'Site' };
  const stamp = { kind: 'status', subject, author: 'Kim', revision: 1, mark: 'm' };
  const events = [
    { ...stamp, id: 'a'.repeat(64), time: 9, status: 'changes asked', replaces: [] },
    { ...stamp, id: 'b', time: 1, status: 'approved', replaces: ['a'.repeat(64)] },
  ];
  const stateAfter = (isFlip: boolean) => {
    const passed = remarksSchema.parse(inheritedStatuses(events, [3, 5], isFlip));
    return standingOf(passed, { subject: { ...subject, layer: 5 }, mark: () => 'm' }).state;
  };
  expect([false, true].map(stateAfter)).toEqual(['approved', 'lapsed']);
});

test('a reply to the layer of before two repairs reaches the new one, whose flip ends its approval', async () => {
  const app = await study();
  const project = app.session.project();
  const subject = { kind: 'structure', layer: 3, label: 7, name: 'Site' } as const;
  const mark = project.read((db) => itemFor(contentsOf(db), subject)!.mark());
  const orbit = { azimuth: 0, elevation: 0, zoom: 1, shiftMm: [0, 0, 0] };
  const place = { cursorMm: PAINTED, centreMm: null, zoom: 1, alone: null, layer: 3, orbit };
  const stamp = { author: 'Kim', revision: 1, time: 1, subject };
  const reply = (...given: object[]) => {
    const events = remarksSchema.parse(given.map((event) => ({ ...stamp, ...event })));
    const identity = project.read(projectIdentity);
    writeFileSync(app.at('reply'), writeReply({ identity, project: '', revision: 1, events }));
    return importReply(project, ANY_FILE, app.at('reply'));
  };
  const approval = { kind: 'status', id: 'a', status: 'approved', mark, replaces: [] };
  await app.repair('header.sphinx');
  const layer = (await app.repair('header.sphinx')).added[1].id;
  const imported = await reply(approval, { kind: 'thread', id: 't', text: 'Too small', place });
  expect(imported).toMatchObject({ added: 2, unplaced: 0, lapsed: [] });
  expect(project.read(reviewStatus)).toMatchObject({
    statuses: [{ layer, status: 'approved' }],
    threads: [{ subject: { layer, label: 7 } }],
  });

  const { costs } = await app.repair('header.flip', { confirmSidesSwapped: true });
  expect(costs.at(-1)).toMatch(/1 open thread may point at .* the other side/);
  expect(await reply(approval)).toMatchObject({ lapsed: ['Site'] });
});

test('a crop keeps the approval of a structure that it leaves whole', async () => {
  const app = await study();
  const itemOf = (layer: number, label: number) =>
    app.session
      .project()
      .read((db) => itemFor(contentsOf(db), { kind: 'structure', layer, label, name: '' })!);
  const approvals = remarksSchema.parse(
    [7, 1].map((label) => ({
      ...{ kind: 'status', id: `${label}`, author: 'Kim', revision: 1, time: 1, replaces: [] },
      ...{ status: 'approved', subject: itemOf(3, label).subject, mark: itemOf(3, label).mark() },
    })),
  );
  const { added, marks } = await app.repair('crop', {
    from: [1, -2, -2],
    to: [3, 3, 3],
    margin: 0,
  });
  const passed = inheritedStatuses(approvals, [3, added[1].id], false, marks[1]);
  const states = [7, 1].map((label) => standingOf(passed, itemOf(added[1].id, label)).state);
  expect(states).toEqual(['approved', 'lapsed']);
});
