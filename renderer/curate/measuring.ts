import { DraftingCompass, Ruler } from '@lucide/vue';
import { shallowRef, watch } from 'vue';
import { AXES, perAxis, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import { sliceStepMm } from '../../core/geometry/grid.ts';
import { measureText } from '../../core/geometry/measures.ts';
import type { Action } from '../common/action.ts';
import { project, referenceLayer, view } from '../project/state.ts';
import { cursorMm, pointer } from '../viewer/navigation.ts';
import { showSketches, type Sketch } from '../viewer/sketches.ts';
import {
  tool,
  VIEW_TOOLS,
  type Gesture,
  type GestureStart,
  type Spot,
  type Tool,
} from '../viewer/tools.ts';
import { hasMoved, pointUnder, withDepth } from './handles.ts';

/** The points of the measure that is being placed. They may lie in different slices. */
const placed = shallowRef<Vec3[]>([]);
watch([tool, () => project.value?.id], () => (placed.value = []));

function isInSlice(point: Vec3, normal: Axis): boolean {
  const stepMm = referenceLayer.value ? sliceStepMm(referenceLayer.value.grid, normal) : 0;
  return Math.abs(point[normal] - cursorMm.value[normal]) <= stepMm / 2;
}

function dragPoint(start: Spot, normal: Axis): Gesture | null {
  const inSight = view.value.measures.flatMap(({ points }) =>
    points.flatMap((point, n) => (isInSlice(point, normal) ? { points, point, n } : [])),
  );
  const flat = inSight.map(({ point }) => withDepth(point, normal, start.worldMm[normal]));
  const found = pointUnder(flat, start);
  if (found < 0) return null;
  const { points, point, n } = inSight[found];
  let moved = false;
  return {
    move(spot) {
      if ((moved ||= hasMoved(start, spot)))
        points[n] = withDepth(spot.worldMm, normal, point[normal]);
    },
    // A click on a point starts another measure from exactly there.
    end: () => moved || (placed.value = [[...point]]),
  };
}

function measuring(count: number): GestureStart {
  const place = (point: Vec3): void => {
    const points = [...placed.value, point];
    if (points.length === count) view.value.measures.push({ id: crypto.randomUUID(), points });
    placed.value = points.length === count ? [] : points;
  };
  return (start, normal) => {
    const first = placed.value.length === 0;
    const dragging = first && dragPoint(start, normal);
    if (dragging) return dragging;
    if (first) place(start.worldMm);
    let last = start;
    return {
      move: (spot) => (last = spot),
      end: () => (first ? hasMoved(start, last) : placed.value.length > 0) && place(last.worldMm),
    };
  };
}

const common = { cursor: 'crosshair', right: VIEW_TOOLS[0].left };

export const RULER: Tool = {
  ...common,
  title: 'Ruler',
  hint: 'Drag, or click two points in any slices. The right button moves the cursor.',
  icon: Ruler,
  key: 'U',
  left: measuring(2),
};

export const ANGLE: Tool = {
  ...common,
  title: 'Angle',
  hint: 'Click an end, the corner and the other end, in any slices.',
  icon: DraftingCompass,
  key: 'G',
  left: measuring(3),
};

export const DROP_MEASURE: Action = {
  title: 'Drop the unfinished measure',
  keys: ['Escape'],
  enabled: () => placed.value.length > 0,
  run: () => (placed.value = []),
};

/** Shown in 3D, and in the slices that hold a point of it. */
function sketchesOf(points: Vec3[]): Sketch[] {
  const [from, to = from] = points;
  const atMm = points.length === 3 ? to : perAxis((a) => (from[a] + to[a]) / 2);
  const note = points.length > 1 ? { atMm, text: measureText(points) } : undefined;
  return [...AXES, '3D' as const].flatMap((which) => {
    const handles = points.filter((point) => which === '3D' || isInSlice(point, which));
    const dashed = handles.length < points.length;
    return handles.length > 0
      ? { lines: [points], handles, note, views: [which], dashed, tone: 'measure' }
      : [];
  });
}

showSketches(() => {
  const next = placed.value.length > 0 && pointer.value ? [pointer.value.worldMm] : [];
  const all = [...view.value.measures.map(({ points }) => points), [...placed.value, ...next]];
  return all.filter((points) => points.length > 0).flatMap((points) => sketchesOf([...points]));
});
