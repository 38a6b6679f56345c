import type { Segmented } from '../../core/api/segmenting.ts';
import type { LabelArray } from '../../core/labels/atlas.ts';
import { applyPatch, diffLabels } from '../../core/labels/patch.ts';
import { labelSources, onHeirs } from '../../core/planning/basis.ts';
import { Problem } from '../../core/problem.ts';
import { tableChanges, type Change } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { EditChoice, SegmentSetup } from '../../core/segmenting/record.ts';
import { keyOf, resultsOf, type Made } from '../../core/segmenting/stages.ts';
import { showOnly } from '../align/accepting.ts';
import { plain } from '../api/call.ts';
import { commit, handsOff } from '../project/edits.ts';
import { showLayers } from '../project/showing.ts';
import { alignments, editable, layers, plans, project, selectLayer } from '../project/state.ts';
import { surfaces, view } from '../project/state.ts';
import { fetchLabels, labelIds } from '../project/voxels.ts';
import { bringIntoSight } from '../surfaces/arriving.ts';
import { lookOf } from './looks.ts';
import { isEdited } from './state.ts';

/** What a run began with. */
export interface Start {
  title: string;
  setup: SegmentSetup;
  edits: Record<string, EditChoice>;
  /** Copies of the label layers that it makes again. */
  voxels: Map<number, LabelArray>;
}

const FIRST_SHOWN = ['corrected', 'mask', 'tissue'];

/** The edits that the job carried over, those made while it ran, and the old layer's names and colours. */
function takenOver(
  heir: Made<Layer>,
  old: Made<Layer> | undefined,
  made: Segmented,
  start: Start,
): Change[] {
  const computed = labelIds.get(heir.id);
  if (heir.kind !== 'labels' || !computed) return [];
  const [then, now] = [start.voxels, labelIds].map((store) => store.get(old?.id ?? 0));
  const patches = [made.patches[heir.id], then && now && diffLabels(then, now)];
  const ids = patches.filter((each) => !!each).reduce(applyPatch, computed.slice());
  const patch = diffLabels(computed, ids);
  const keepsTable =
    old?.kind === 'labels' &&
    start.edits[old.id] !== 'discard' &&
    (heir.segment.stage !== 'atlases' || old.segment.setup.template === start.setup.template);
  return [
    ...(keepsTable ? tableChanges(heir.id, heir.table, old.table) : []),
    ...(patch.length > 0 ? [{ kind: 'voxels' as const, layer: heir.id, patch }] : []),
  ];
}

/** An heir looks as its old layer did, and lies beside it in the stack for an undo to find. */
function arrange(
  added: Made<Layer>[],
  heirs: Map<number, Layer>,
  isFirstRun: boolean,
  scan: number,
): void {
  const shown = view.value;
  if (isFirstRun) showOnly(layers.value.filter(({ id }) => id === scan));
  for (const layer of added)
    shown.layers[layer.id] = lookOf(
      layer,
      isFirstRun && FIRST_SHOWN.includes(layer.segment.result),
    );
  for (const [old, { id }] of heirs) {
    shown.layers[id] = plain(shown.layers[old]);
    shown.order.splice(shown.order.indexOf(old) + 1, 0, id);
    if (shown.selectedLayer === old) shown.selectedLayer = id;
    if (shown.labelLayer === old) shown.labelLayer = id;
  }
}

/** Puts what a run made in the place of the earlier results, as one undo step. */
export async function accept(made: Segmented, start: Start): Promise<void> {
  const [added, { scan }, opened] = [made.added as Made<Layer>[], start.setup, project.value?.id];
  // The edit patches them, so their voxels must be here before it is made.
  const arrivals = await Promise.all(
    added.filter((each) => each.kind === 'labels').map(fetchLabels),
  );
  await handsOff();
  if (
    !editable.value ||
    project.value?.id !== opened ||
    !layers.value.some(({ id }) => id === scan)
  )
    throw new Problem(
      'The scan was removed, or the project cannot be edited just now.',
      'Segment it again.',
    );
  for (const keep of arrivals) keep();

  const earlier = resultsOf(layers.value, scan);
  const olds = added.map(({ segment }) =>
    earlier.find((old) => keyOf(old.segment) === keyOf(segment)),
  );
  const heirs = new Map(olds.flatMap((old, n) => (old ? [[old.id, added[n]] as const] : [])));
  // An atlas that another template lacks goes too, unless it holds edits.
  const gone = earlier.filter(
    (old) =>
      heirs.has(old.id) ||
      (added.some(({ segment }) => segment.stage === old.segment.stage) && !isEdited(old)),
  );
  const changes: Change[] = [
    ...added.map(({ id }): Change => ({ kind: 'presence', layer: id, present: true })),
    ...added.flatMap((heir, n) => takenOver(heir, olds[n], made, start)),
    ...gone.map(({ id }): Change => ({ kind: 'presence', layer: id, present: false })),
    ...plans.value
      .filter((plan) => [plan.scan, ...labelSources(plan)].some((id) => heirs.has(id)))
      .map((before): Change => {
        const after = onHeirs(before, heirs);
        return { kind: 'plan', layer: after.scan, before, after };
      }),
    ...made.changes,
  ];
  if (made.alignment) {
    changes.push({ kind: 'alignment', layer: scan, alignment: made.alignment.id, present: true });
    alignments.value = [...alignments.value, made.alignment];
  }
  arrange(added, heirs, earlier.length === 0, scan);
  const showing = showLayers([...layers.value, ...added]);
  commit({ title: start.title, changes, provenance: made.provenance });
  if (made.pieces.length > 0) surfaces.value = made.surfaces;
  bringIntoSight(made.pieces);
  const tissue = added.find(({ segment }) => segment.result === 'tissue');
  if (tissue && earlier.length === 0) selectLayer(tissue);
  await showing;
}
