import { expect, test } from 'vitest';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { EMPTY_TABLE } from '../../core/labels/table.ts';
import { STAGE_NAMES } from '../../core/segmenting/record.ts';
import { basisOf, standingsOf } from '../../core/segmenting/stages.ts';
import { newHeader, voxelsFromBytes } from '../../core/volume.ts';
import { madeAs } from '../../main/aligning/template.ts';
import { packLabels } from '../../main/project/packing.ts';
import { markOf, withHandEdits } from '../../main/segmenting/hand-edits.ts';
import { newSession, presence } from '../support/sessions.ts';
import { smallHead } from '../support/small-head.ts';

const SETUP = { scan: 1, t2: 2, template: 3, parameters: { priorWeight: 0.3, surfaces: true } };
const MARKS = Object.fromEntries(STAGE_NAMES.map((stage, n) => [stage, n + 1]));
const RECORDS = STAGE_NAMES.slice(1).map((stage) => {
  return { stage, result: stage, basis: basisOf(stage, SETUP, MARKS) };
});
const AFTER_TISSUE = 'fiveClasses vessels cortex thickness atlases surfaces';

test.each([
  ['nothing', {}, {}, ''],
  ['the mask', {}, { mask: 0 }, `tissue ratio ${AFTER_TISSUE}`],
  ['the tissues', {}, { tissue: 0 }, AFTER_TISSUE],
  ['the vessels', {}, { vessels: 0 }, 'surfaces'],
  ['the cortex', {}, { cortex: 0 }, 'thickness atlases'],
  ['an atlas', {}, { atlases: 0 }, ''],
  ['the alignment', {}, { alignment: 9 }, `mask tissue ratio ${AFTER_TISSUE}`],
  ['the T2, to none', { t2: 0 }, {}, `mask tissue ${AFTER_TISSUE}`],
  ['a setting', { parameters: { priorWeight: 0, surfaces: true } }, {}, `tissue ${AFTER_TISSUE}`],
  ['the wish for surfaces', { parameters: { priorWeight: 0.3, surfaces: false } }, {}, ''],
])('a change of %s puts only what rests on it out of date', (_, setup, marks, expected) => {
  const standings = standingsOf({ ...SETUP, ...setup }, RECORDS, { ...MARKS, ...marks }, true);
  const due = [...standings].flatMap(([stage, standing]) => (standing === 'done' ? [] : stage));
  expect(due.join(' ')).toBe(expected);
});

test('hand edits are laid on a fresh result, or all is kept where the history is gone', () => {
  const grid = { dims: [5, 1, 1], affine: IDENTITY };
  const [computed, painted, erased, fresh] = [
    [1, 1, 2, 2, 0],
    [1, 1, 2, 3, 3],
    [0, 1, 2, 3, 3],
    [2, 2, 1, 1, 1],
  ].map((ids) => Uint8Array.from(ids));
  const after = (ids, patches) => {
    const packed = packLabels(
      { grid, header: newHeader(grid), ids, table: EMPTY_TABLE },
      madeAs('Old'),
    );
    const segment = { mark: markOf({ grid, ids: computed }) };
    return [...withHandEdits(fresh, { packed, segment, patches })];
  };
  const strokes = [diffLabels(computed, painted), diffLabels(painted, erased)];
  expect(after(erased, strokes)).toEqual([0, 2, 1, 3, 3]);
  expect(after(erased, strokes.slice(1))).toEqual([...erased]);
  expect(after(erased, null)).toEqual([...erased]);
  expect(after(computed, null)).toEqual([...fresh]);
});

test('later steps run on carried edits, the methods tell of them, and a failure names the scan', async () => {
  const app = newSession();
  const head = await smallHead(app.folder);
  await app.open([head.path('scan.nii')]);
  const { template } = await app.call('addTemplate', { path: head.path('demo'), voxelMm: 1.5 });
  const setup = {
    scan: 1,
    t2: 0,
    template: template.images[0].id,
    parameters: { skipDenoising: true },
  };
  const stages = ['alignment', 'mask', 'tissue', 'fiveClasses', 'vessels', 'cortex', 'thickness'];
  async function thicknessOf({ thickness }) {
    const bytes = await app.call('imageVoxels', { layer: thickness.id, frame: 0 });
    return voxelsFromBytes('float32', bytes);
  }
  async function run(asked, alignment, edits = {}) {
    const made = await app.call('segment', { setup, alignment, stages: asked, edits });
    const { added, patches, provenance } = made;
    const changes = [
      ...added.map(({ id }) => presence(id, true)),
      ...Object.entries(patches).map(([id, patch]) => ({ kind: 'voxels', layer: +id, patch })),
      ...(made.alignment
        ? [{ kind: 'alignment', layer: 1, alignment: made.alignment.id, present: true }]
        : []),
    ];
    await app.journal('commit', { edit: { title: 'Segment', changes, provenance } });
    return Object.fromEntries(added.map((layer) => [layer.segment.result, layer]));
  }
  const first = await run(stages, 0);
  const [{ id: alignment }] = app.state().alignments;
  const at = (await thicknessOf(first)).findIndex((mm) => mm > 2);
  await app.commit([
    { kind: 'voxels', layer: first.cortex.id, patch: Uint32Array.of(at, 1, 1, 0) },
  ]);

  let again = first;
  // Carried over once, they are still edits.
  for (let n = 0; n < 2; n++) again = await run(['cortex', 'thickness'], alignment);
  expect(Object.keys(again)).toEqual(['cortex', 'thickness', 'curvature', 'area']);
  expect((await thicknessOf(again))[at]).toBe(0);
  const { methods, references } = await app.call('provenance', { layer: again.thickness.id });
  expect(methods).toMatch(/“Brain mask of scan” was made by Registration .*then Brain extraction/);
  expect(methods).toMatch(/then Classify tissues .*1 edit to it by hand/);
  expect(references.join()).toContain('Seidlitz');
  again = await run(['cortex', 'thickness'], alignment, { [again.cortex.id]: 'discard' });
  expect(await thicknessOf(again)).toEqual(await thicknessOf(first));

  Object.assign(setup.parameters, { bias: 't1t2' });
  await expect(run(stages.slice(2), alignment)).rejects.toThrow(/^scan: .*needs a T2/);
});
