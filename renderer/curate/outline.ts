import { ref, shallowRef, watch } from 'vue';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { canStep, editCount, handsOff, stepping, takeStep } from '../project/edits.ts';
import { activeLabel, history, labelLayer, project, view } from '../project/state.ts';
import { cursorMm, pointer } from '../viewer/navigation.ts';
import { showSketches } from '../viewer/sketches.ts';
import { tool } from '../viewer/tools.ts';
import { everyLabel } from './form.ts';
import { withDepth } from './handles.ts';
import { layerToDrawOn, runAtPointer } from './pointing.ts';

export interface Outline {
  operation: 'labels.polygon' | 'labels.scissors';
  view: Axis | '3D';
  points: Vec3[];
  /** Once closed, its edit is made at once, and made anew whenever a vertex moves. */
  state: 'open' | 'made' | 'without effect';
}

export const outline = shallowRef<Outline | null>(null);
/** The last one that was closed in a slice, to be used again in another. */
export const lastOutline = shallowRef<Outline | null>(null);
/** The hand is drawing a stretch, which has a point for every move. */
export const tracing = ref(false);
/** Its own edit is being made, so the project's changes are expected. */
export const applying = ref(false);

/** An open outline moves along with its slice. */
export function pointsOf({ view, points }: Outline): Vec3[] {
  return view === '3D' ? points : points.map((p) => withDepth(p, view, cursorMm.value[view]));
}

export function needsLabel(operation: Outline['operation']): boolean {
  return operation === 'labels.polygon' || !everyLabel.value;
}

/** Makes the outline's edit, in place of the one that it made before, so that it stays one step. */
export async function applyOutline(given: Outline): Promise<void> {
  const { operation, view, state } = given;
  const [layer, points] = [layerToDrawOn(needsLabel(operation), operation), pointsOf(given)];
  if (!layer || applying.value || (state === 'made' && !canStep('undo'))) return;
  const name = needsLabel(operation) ? activeLabel.value?.name : 'labels';
  const title = `${operation === 'labels.polygon' ? 'Draw' : 'Cut'} ${name}`;
  const [basis, edits] = [surroundings(view), editCount.value];
  applying.value = true;
  let kept: Outline | null = null;
  try {
    if (state === 'made') takeStep('undo');
    await handsOff();
    // The user undid a further step meanwhile, and a new edit would put it beyond redo.
    if (state === 'made' && editCount.value > edits + 1 && history.value.redo) return;
    const settings = { points, ...(view === '3D' && { through: true }) };
    const made = await runAtPointer(operation, layer.id, settings, title);
    if (view !== '3D') kept = { ...given, points, state: made ? 'made' : 'without effect' };
  } finally {
    lastOutline.value = kept ?? lastOutline.value;
    if (outline.value === given) outline.value = surroundings(view) === basis ? kept : null;
    applying.value = false;
  }
}

export function closeOutline(): void {
  if (outline.value?.state === 'open' && outline.value.points.length >= 3) {
    void applyOutline(outline.value);
  }
}

/** A closed outline can be adjusted while these stay. */
function surroundings(view: Outline['view'] | undefined): string {
  return [activeLabel.value?.id, typeof view === 'number' && cursorMm.value[view]].join();
}

watch(
  [
    () => outline.value?.view,
    () => `${surroundings(outline.value?.view)} ${editCount.value} ${stepping.value}`,
  ],
  ([view], [before]) => {
    if (view === before && outline.value?.state !== 'open' && !applying.value) outline.value = null;
  },
  { flush: 'sync' },
);
watch(tool, () => outline.value?.state === 'open' || (outline.value = null));
watch(
  () => [project.value?.id, labelLayer.value?.id, view.value.workspace].join(),
  () => (outline.value = null),
);

showSketches(() => {
  if (!outline.value) return [];
  const [{ view, state }, points] = [outline.value, pointsOf(outline.value)];
  const next =
    state !== 'open' ? [points[0]] : pointer.value?.normal === view ? [pointer.value.worldMm] : [];
  return [{ lines: [[...points, ...next]], handles: tracing.value ? [] : points, views: [view] }];
});
