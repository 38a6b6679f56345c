import { Brush as BrushIcon, Eraser } from '@lucide/vue';
import { until } from '@vueuse/core';
import { reactive } from 'vue';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { boxAround, voxelSizeMm } from '../../core/geometry/grid.ts';
import { widenToHold } from '../../core/labels/atlas.ts';
import { beginStroke, extendStroke, strokePatch, type Brush } from '../../core/labels/brush.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { notify } from '../common/notices.ts';
import { commitApplied, stepping, storeFailure, stroking } from '../project/edits.ts';
import { acceptNotice, needsNotice } from '../project/exporting.ts';
import { activeLabel, editable, labelLayer, project, stack, viewOf } from '../project/state.ts';
import { censusOfLayer, labelIds, notePatch, voxelsChanged } from '../project/voxels.ts';
import { showLabels } from '../viewer/coats.ts';
import { cursorMm, pointer } from '../viewer/navigation.ts';
import type { Gesture, GestureStart, Tool } from '../viewer/tools.ts';
import { children, flags } from './labels.ts';
import { preview } from './preview.ts';
import { painting } from './rules.ts';

export const DIAMETER_LIMITS_MM = [0.05, 20];

export const brush = reactive({
  diameterMm: 2,
  ball: false,
  eraseAll: false,
});

export function resizeBrush(steps: number): void {
  const [least, most] = DIAMETER_LIMITS_MM;
  const stepMm = brush.diameterMm + steps * 1e-6 < 1 ? 0.1 : brush.diameterMm < 5 ? 0.25 : 1;
  const next = Number((brush.diameterMm + steps * stepMm).toFixed(2));
  brush.diameterMm = Math.max(least, Math.min(most, next));
}

/** Why a stroke cannot start. Nothing is ever painted unseen. */
function obstacle(layer: LabelLayer, erasing: boolean): string | null {
  const label = activeLabel.value;
  if (!editable.value) return project.value?.readOnly ?? 'The project cannot be edited just now.';
  if (preview.value) return 'Apply or discard the preview first.';
  const { visible, opacity } = viewOf(layer);
  if (!visible || !showLabels.value || opacity === 0)
    return `${layer.name} is hidden. Show it to edit it.`;
  const cover = stack.value.slice(stack.value.indexOf(layer)).find((above) => {
    return above.kind === 'image' && viewOf(above).visible && viewOf(above).opacity === 1;
  });
  if (cover) return `${cover.name} covers ${layer.name}. Lower, fade or hide it to edit.`;
  if (erasing && brush.eraseAll) return null;
  if (!label) return 'Choose a label in the list first.';
  if (flags.locked.value.has(label.id)) return `${label.name} is locked. Unlock it to edit it.`;
  if (flags.hidden.value.has(label.id)) return `${label.name} is hidden. Show it to edit it.`;
  const derived = children.value.has(label.id) && !censusOfLayer(layer).has(label.id);
  return derived && !erasing
    ? `${label.name} is made up of its parts. Choose one of them to paint.`
    : null;
}

function replaceRule({ table }: LabelLayer, erasing: boolean): Brush['mayReplace'] {
  const [locked, hidden] = [flags.locked.value, flags.hidden.value];
  const target = erasing
    ? brush.eraseAll
      ? 'all'
      : (activeLabel.value?.id ?? 0)
    : Number(painting.over) || (painting.over as 'all');
  if (!erasing && painting.over === 'empty') return (id) => id === 0;
  const only = target === 'all' ? null : withDescendants(table, [target]);
  return (id) => !locked.has(id) && !hidden.has(id) && (only?.has(id) ?? true);
}

function strokeOn(layer: LabelLayer, normal: Axis, erasing: boolean): Gesture | null {
  const held = labelIds.get(layer.id);
  if (!held) return null;
  const [id, name] = [erasing ? 0 : (activeLabel.value?.id ?? 0), activeLabel.value?.name];
  const title = erasing ? `Erase ${brush.eraseAll ? 'labels' : name}` : `Paint ${name}`;
  const ids = widenToHold(held, id);
  labelIds.set(layer.id, ids);
  // The census is taken now if at all, since the patch is added to it when the stroke ends.
  censusOfLayer(layer);
  const radiusMm = brush.diameterMm / 2;
  const mayReplace = replaceRule(layer, erasing);
  const stroke = beginStroke(layer.grid, ids, {
    id,
    radiusMm,
    mayReplace,
    flatAxis: brush.ball ? null : normal,
  });
  const reachMm = radiusMm + Math.hypot(...voxelSizeMm(layer.grid));
  stroking.value = true;
  return {
    move({ worldMm }) {
      const [fromMm, painted]: [Vec3, number] = [stroke.lastMm ?? worldMm, stroke.covered.size];
      extendStroke(stroke, worldMm);
      if (stroke.covered.size > painted)
        void voxelsChanged.trigger(boxAround([fromMm, worldMm], reachMm));
    },
    end() {
      stroking.value = false;
      const patch = strokePatch(stroke);
      if (patch.length === 0) return;
      commitApplied({ title, changes: [{ kind: 'voxels', layer: layer.id, patch }] });
      notePatch(layer, patch);
    },
  };
}

function beginIfAllowed(normal: Axis, erasing: boolean): Gesture | null {
  const layer = labelLayer.value;
  const reason = layer ? obstacle(layer, erasing) : 'Open an atlas or start a label layer first.';
  if (reason) notify('info', reason);
  else if (layer && needsNotice(layer)) void acceptNotice(layer);
  else if (layer && !stroking.value) return strokeOn(layer, normal, erasing);
  return null;
}

/** A stroke that starts while an undo is on its way is kept, and replayed once that has landed. */
function paint(erasing: boolean): GestureStart {
  return (_, normal) => {
    if (!stepping.value) return beginIfAllowed(normal, erasing) ?? { move: () => undefined };
    const landed = until(() => !stepping.value || storeFailure.value !== null).toBe(true);
    const gesture = landed.then(() => (stepping.value ? null : beginIfAllowed(normal, erasing)));
    return {
      move: (spot) => void gesture.then((started) => started?.move(spot)),
      end: () => void gesture.then((started) => started?.end?.()),
    };
  };
}

/** A ball also shows where it cuts the other two slices. */
function outlineMm(normal: Axis): number {
  if (!pointer.value || (!brush.ball && pointer.value.normal !== normal)) return 0;
  const awayMm = pointer.value.worldMm[normal] - cursorMm.value[normal];
  return Math.sqrt(Math.max(0, (brush.diameterMm / 2) ** 2 - awayMm ** 2));
}

const common = { cursor: 'crosshair', right: paint(true), outlineMm, resize: resizeBrush };

export const BRUSH: Tool = {
  ...common,
  title: 'Brush',
  hint: 'The right button erases. Locked and hidden labels are spared.',
  icon: BrushIcon,
  key: '4',
  left: paint(false),
};

export const ERASER: Tool = {
  ...common,
  title: 'Eraser',
  hint: 'Locked and hidden labels are spared.',
  icon: Eraser,
  key: '5',
  left: paint(true),
};
