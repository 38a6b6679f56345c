import { expect, test } from 'vitest';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { EMPTY_TABLE } from '../../core/labels/table.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { STAGE_NAMES } from '../../core/segmenting/record.ts';
import { basisOf, standingsOf } from '../../core/segmenting/stages.ts';
import { newHeader } from '../../core/volume.ts';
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

async function withHead() {
  const app = newSession();
  const head = await smallHead(app.folder);
  await head.write(
    'flat.nii',
    head.t1.map((value, at) => (head.tissue[at] > 1 ? 600 + (value % 50) : value)),
  );
  await app.open([head.path('scan.nii'), head.path('flat.nii')], { as: 'image' });
  const { template } = await app.call('addTemplate', { path: head.path('demo'), voxelMm: 1.5 });
  const setup = { scan: 1, t2: 0, template: template.images[0].id, parameters: {} };
  return { app, head, setup };
}

test('later steps run on carried edits, the methods tell of them, and a flat scan is refused', async () => {
  const { app, head, setup } = await withHead();
  const stages = ['alignment', 'mask', 'tissue', 'fiveClasses', 'vessels', 'cortex', 'thickness'];
  const voxels = async ({ id, grid }) =>
    idsFromChunks(grid, await app.call('labelVoxels', { layer: id }));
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
  const five = await voxels(first.fiveClasses);
  const at = five.findIndex((id, n) => id === 4 && head.tissue[n] === 3);
  await app.commit([
    { kind: 'voxels', layer: first.fiveClasses.id, patch: Uint32Array.of(at, 1, 4, 5) },
  ]);

  let again = first;
  // Carried over once, they are still edits.
  for (let n = 0; n < 2; n++) again = await run(['fiveClasses', 'vessels'], alignment);
  expect(Object.keys(again)).toEqual(['fiveClasses', 'vessels']);
  expect((await voxels(again.vessels))[at]).toBe(1);
  const { methods, references } = await app.call('provenance', { layer: again.vessels.id });
  expect(methods).toMatch(/“Brain mask of scan” was made by Registration .*then Brain extraction/);
  expect(methods).toContain('1 edit to it by hand');
  expect(references.join()).toContain('Seidlitz');
  again = await run(['fiveClasses', 'vessels'], alignment, { [again.fiveClasses.id]: 'discard' });
  expect((await voxels(again.vessels))[at]).toBe(0);

  const flat = { setup: { ...setup, scan: 2 }, alignment: 0, stages, edits: {} };
  await expect(app.call('segment', flat)).rejects.toThrow(/^flat: .*contrast/);
});
