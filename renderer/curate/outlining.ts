import { Lasso, Pentagon, Scissors } from '@lucide/vue';
import simplify from 'simplify-js';
import { watch } from 'vue';
import type { Action } from '../common/action.ts';
import { notify } from '../common/notices.ts';
import { takeBack } from '../project/edits.ts';
import { zoom, type Gesture, type GestureStart, type Spot, type Tool } from '../viewer/tools.ts';
import { edgeUnder, hasMoved, pointUnder } from './handles.ts';
import { applying, applyOutline, closeOutline, lastOutline, needsLabel } from './outline.ts';
import { outline, pointsOf, tracing, type Outline } from './outline.ts';
import { layerToDrawOn, NO_GESTURE } from './pointing.ts';

/** A freehand stretch keeps the fewest vertices that stay within this many pixels of the hand. */
const FIDELITY = 0.75;

const isOpen = (): boolean => outline.value?.state === 'open';

/** Drags a vertex of a closed outline, or a new one out of an edge. */
function adjust(closed: Outline, start: Spot): Gesture | null {
  const [vertex, edge] = [pointUnder(closed.points, start), edgeUnder(closed.points, start)];
  if (vertex < 0 && edge < 0) return null;
  let moved = false;
  return {
    move(spot) {
      if (!(moved ||= hasMoved(start, spot)) || !outline.value) return;
      const [at, replaced] = vertex < 0 ? [edge + 1, 0] : [vertex, 1];
      outline.value = { ...closed, points: closed.points.toSpliced(at, replaced, spot.worldMm) };
    },
    end: () => moved && outline.value && void applyOutline(outline.value),
  };
}

/** A click adds a vertex, and a drag a freehand stretch. */
function extend(open: Outline, start: Spot, closes: boolean): Gesture {
  const spots: Spot[] = [];
  const show = (shown: Spot[]): void => {
    outline.value &&= { ...open, points: [...open.points, ...shown.map(({ worldMm }) => worldMm)] };
  };
  const touches = (spot: Spot, n: number): boolean =>
    !!outline.value && pointUnder(pointsOf(outline.value).slice(n, n + 1), spot) === 0;
  outline.value = open;
  // A double click lands on the last vertex.
  const [onFirst, onLast] = [0, open.points.length - 1].map((n) => touches(start, n));
  if (open.points.length >= 3 && onFirst) return { ...NO_GESTURE, end: closeOutline };
  return {
    move(spot) {
      spots.push(spot);
      if ((tracing.value ||= hasMoved(start, spot))) show(spots);
      else if (!onLast) show([start]);
    },
    end() {
      const dragged = tracing.value;
      tracing.value = false;
      const kept = new Set(simplify(spots, FIDELITY, true));
      if (dragged) show(spots.filter((spot) => kept.has(spot)));
      const last = spots[spots.length - 1];
      if (dragged ? (closes && open.points.length === 0) || touches(last, 0) : onLast)
        closeOutline();
      // Turning the 3D view would take an open outline's plane away.
      if (open.view === '3D' && !applying.value) outline.value = null;
    },
  };
}

function outlining(
  operation: Outline['operation'],
  closes: boolean,
): (start: Spot, view: Outline['view']) => Gesture {
  return (start, view) => {
    const here =
      outline.value?.view === view && outline.value.operation === operation ? outline.value : null;
    if (!here && isOpen()) {
      notify('info', 'An outline is still open. Enter closes it, and Escape drops it.');
      return NO_GESTURE;
    }
    if (here?.state === 'open' && !applying.value) return extend(here, start, closes);
    const adjusting = here && !applying.value && adjust(here, start);
    if (adjusting) return adjusting;
    if (!layerToDrawOn(needsLabel(operation), operation)) return NO_GESTURE;
    return extend({ operation, view, points: [], state: 'open' }, start, closes);
  };
}

/** The right button removes a vertex. Elsewhere it zooms. */
const removeVertex: GestureStart = (start, normal) => {
  const here = outline.value?.view === normal && !applying.value ? outline.value : null;
  const vertex = here ? pointUnder(pointsOf(here), start) : -1;
  if (!here || vertex < 0) return zoom(start, normal);
  const points = here.points.toSpliced(vertex, 1);
  if (here.state === 'open') outline.value = points.length > 0 ? { ...here, points } : null;
  else if (points.length >= 3) void applyOutline((outline.value = { ...here, points }));
  return NO_GESTURE;
};

const common = { cursor: 'crosshair', right: removeVertex };

export const POLYGON: Tool = {
  ...common,
  title: 'Polygon',
  hint: 'Click the vertices, and the first again. Then drag them or the edges.',
  icon: Pentagon,
  key: '7',
  left: outlining('labels.polygon', false),
};

export const LASSO: Tool = {
  ...common,
  title: 'Lasso',
  hint: 'Drag around the structure. Then drag its vertices or edges.',
  icon: Lasso,
  key: '8',
  left: outlining('labels.polygon', true),
};

export const SCISSORS: Tool = {
  ...common,
  title: 'Scissors',
  hint: 'Drag around a part, in a slice or in 3D. Alt and a drag turns the 3D view.',
  icon: Scissors,
  key: 'Y',
  left: outlining('labels.scissors', true),
  inScene: (start) => outlining('labels.scissors', true)(start, '3D'),
};

const REMOVE_VERTEX: Action = {
  title: 'Remove the last vertex',
  keys: ['Backspace'],
  enabled: isOpen,
  run() {
    const points = outline.value?.points.slice(0, -1) ?? [];
    outline.value = outline.value && points.length > 0 ? { ...outline.value, points } : null;
  },
};
watch(isOpen, (open) => (takeBack.value = open ? REMOVE_VERTEX : null), { flush: 'sync' });

export const OUTLINE_ACTIONS: Action[] = [
  { title: 'Close the outline', keys: ['Enter'], enabled: isOpen, run: closeOutline },
  REMOVE_VERTEX,
  {
    title: 'Drop the outline',
    keys: ['Escape'],
    enabled: () => !!outline.value,
    run: () => (outline.value = null),
  },
  {
    title: 'Repeat the last outline in this slice',
    keys: ['P'],
    enabled: () => !!lastOutline.value && !outline.value,
    run: () =>
      lastOutline.value && applyOutline((outline.value = { ...lastOutline.value, state: 'open' })),
  },
];
