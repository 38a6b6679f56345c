import { likeStart } from '../../core/curation/imaging.ts';
import { rulesOf } from '../../core/curation/rules.ts';
import { settle, type Manner } from '../../core/curation/settling.ts';
import { doubtsOfSide } from '../../core/curation/slips.ts';
import type { Workpiece } from '../../core/curation/tool.ts';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { boxAround, corners, transformBox, voxelSizeMm } from '../../core/geometry/grid.ts';
import { widenToHold } from '../../core/labels/atlas.ts';
import { beginStroke, extendStroke, type Stroke } from '../../core/labels/brush.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { applyPatch, netPatch, type Patch } from '../../core/labels/patch.ts';
import { boxOfPatch } from '../../core/labels/window.ts';
import { tableChanges, type Edit } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { notify } from '../common/notices.ts';
import { commit, commitApplied, stroking } from '../project/edits.ts';
import { viewOf } from '../project/state.ts';
import { censusOfLayer, labelIds, notePatch, voxelsChanged } from '../project/voxels.ts';
import { standIn } from '../viewer/coats.ts';
import type { Gesture, Spot } from '../viewer/tools.ts';
import { keepingPreview } from './pointing.ts';
import { preview } from './preview.ts';
import { livePairing, painting, sparedIds } from './rules.ts';

export interface StrokePlan {
  title: string;
  /** The label that is painted or erased. 0 erases any. */
  label: number;
  erasing: boolean;
  flatAxis: Axis | null;
  radiusMm: (spot: Spot) => number;
  /** An adaptive brush stops at the edges in these. */
  edges?: { images: Workpiece['images']; percent: number };
}

function mannerOf(layer: LabelLayer, label: number): Manner {
  const pairing = livePairing.value;
  const table = pairing?.table ?? layer.table;
  return {
    own: label ? withDescendants(table, [label]) : undefined,
    rules: rulesOf(table, { protect: sparedIds(true), over: painting.over }, pairing?.partners),
    mirror: pairing && { midlineMm: viewOf(layer).sides.midline, pairs: pairing.pairs },
  };
}

function show({ id, grid }: LabelLayer, patch: Patch): void {
  const box = boxOfPatch(grid, patch);
  if (!box) return;
  if (standIn.value?.layer === id && !preview.value?.heldBy) applyPatch(standIn.value.ids, patch);
  const centres = corners(transformBox(grid.affine, box));
  void voxelsChanged.trigger(boxAround(centres, Math.hypot(...voxelSizeMm(grid))));
}

/** Paints the layer's voxels as the pointer moves, and stores one edit on release. */
export function strokeOn(layer: LabelLayer, plan: StrokePlan): Gesture | null {
  const held = labelIds.get(layer.id);
  if (!held || stroking.value) return null;
  const [{ grid }, { title, label, erasing, flatAxis, edges }] = [layer, plan];
  const [manner, table] = [mannerOf(layer, label), livePairing.value?.table ?? layer.table];
  const drawable = [label, livePairing.value?.partners.get(label) ?? 0];
  const ids = widenToHold(held, Math.max(...withDescendants(table, drawable)));
  labelIds.set(layer.id, ids);
  // The census is taken now if at all, since the patch is added to it when the stroke ends.
  const atlas = { ...layer, ids, table, census: censusOfLayer(layer) };
  const begin = (startMm: Vec3): Stroke => {
    const admits = edges && likeStart(grid, edges.images, startMm, edges.percent);
    return beginStroke(grid, ids, { id: erasing ? 0 : label, flatAxis, admits });
  };
  const made: Patch[] = [];
  let stroke: Stroke | undefined;
  stroking.value = true;
  return {
    move(spot) {
      const wish = extendStroke(
        (stroke ??= begin(spot.worldMm)),
        spot.worldMm,
        plan.radiusMm(spot),
      );
      const { patch } = settle(atlas, wish, manner);
      applyPatch(ids, patch);
      made.push(patch);
      show(layer, patch);
    },
    end() {
      stroking.value = false;
      const patch = netPatch(ids, made);
      if (patch.length === 0) return;
      const partners = table === layer.table ? [] : tableChanges(layer.id, layer.table, table);
      const edit: Edit = {
        title,
        changes: [...partners, { kind: 'voxels', layer: layer.id, patch }],
      };
      for (const text of doubtsOfSide(atlas, patch, viewOf(layer).sides.midline))
        notify('warning', text);
      keepingPreview(() => {
        if (partners.length > 0) return commit(edit);
        commitApplied(edit);
        notePatch(layer, patch);
      });
    },
  };
}
