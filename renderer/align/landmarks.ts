import { MapPin } from '@lucide/vue';
import { computed, shallowRef, watch } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { landmarkErrors, pairLandmarks } from '../../core/quality/landmarks.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import { notify } from '../common/notices.ts';
import { choosePoints } from '../common/points.ts';
import type { Mark } from '../viewer/comparison.ts';
import { tool, VIEW_TOOLS, type Tool } from '../viewer/tools.ts';
import { draft, hasPair, mayDropLandmarks } from './draft.ts';
import { hasTransform, pairing, shown, toScan, toTemplate } from './results.ts';

/** A point in the scan's space that waits for its partner. */
export const pendingMm = shallowRef<Vec3 | null>(null);
watch(pairing, () => (pendingMm.value = null));

/** One or two pairs give no turn. Without the result's, a sphinx scan would start on its nose again. */
function keepTurnOnShow(): void {
  const outcome = shown.value?.outcome;
  if (!outcome || outcome.assessment?.verdict === 'failed') return;
  Object.assign(draft.value, { pose: [...outcome.rigid], base: null });
}

function place(worldMm: Vec3): void {
  const { landmarks } = draft.value;
  if (!hasPair.value) return;
  if (!hasTransform.value) notify('info', 'Show the start or a finished transform first.');
  else if (!pendingMm.value) pendingMm.value = pointMapper(toScan.value)(worldMm);
  else {
    const name = String(1 + Math.max(0, ...landmarks.map((each) => Number(each.name) || 0)));
    landmarks.push({ name, movingMm: [...pendingMm.value], fixedMm: [...worldMm] });
    keepTurnOnShow();
    [draft.value.startFrom, pendingMm.value] = ['landmarks', null];
  }
}

export const LANDMARK: Tool = {
  title: 'Landmark',
  hint: 'The wheel and the right button find the slice.',
  icon: MapPin,
  key: '5',
  cursor: 'crosshair',
  left({ worldMm }) {
    let lastMm = worldMm;
    return { move: (spot) => (lastMm = spot.worldMm), end: () => place(lastMm) };
  },
  right: VIEW_TOOLS[0].left,
};

/** Under the transform on show. */
export const errors = computed(() =>
  hasTransform.value && draft.value.landmarks.length > 0
    ? landmarkErrors(draft.value.landmarks, pointMapper(toTemplate.value))
    : null,
);

export const marks = computed((): Mark[] => {
  if (tool.value !== LANDMARK || !hasTransform.value) return [];
  const placed = (errors.value?.landmarks ?? []).flatMap(({ name, fixedMm, movedMm }): Mark[] => [
    { worldMm: fixedMm, text: name, shape: 'ring' },
    { worldMm: movedMm, text: '', shape: 'cross' },
  ]);
  const waitingMm = pendingMm.value && pointMapper(toTemplate.value)(pendingMm.value);
  return waitingMm ? [...placed, { worldMm: waitingMm, text: '', shape: 'cross' }] : placed;
});

export function keepLandmarks(keep: (place: number) => boolean): void {
  const landmarks = (draft.value.landmarks = draft.value.landmarks.filter((_, n) => keep(n)));
  if (landmarks.length === 0 && draft.value.startFrom === 'landmarks') {
    draft.value.startFrom = 'search';
  }
}

/** They measure a result, and start one only if the user says so: else the errors would flatter it. */
export async function loadLandmarks(): Promise<void> {
  const moving = await choosePoints('scanPoints');
  const fixed = moving && (await choosePoints('templatePoints'));
  if (!fixed) return;
  const { pairs, warnings } = pairLandmarks(moving.landmarks, fixed.landmarks);
  if (!(await mayDropLandmarks())) return;
  for (const text of [...moving.warnings, ...fixed.warnings, ...warnings]) notify('warning', text);
  keepLandmarks(() => false);
  draft.value.landmarks = pairs;
  tool.value = LANDMARK;
}
