import { computed, ref, watch } from 'vue';
import type { OperationInfo } from '../../../core/api/operation.ts';
import type { Vec3 } from '../../../core/geometry/affine.ts';
import { pairLandmarks } from '../../../core/quality/landmarks.ts';
import { notify } from '../../common/notices.ts';
import { choosePoints } from '../../common/points.ts';
import { labelLayer, project, viewOf } from '../../project/state.ts';
import { cursorMm } from '../../viewer/navigation.ts';

export const takesLandmarks = ({ fields }: OperationInfo): boolean =>
  fields.some(({ name }) => name === 'sectionPoints');

const owner = computed(() => `${project.value?.id} ${labelLayer.value?.id}`);

/** From the label layer to the MRI. Each layer has its own, which its operations share. */
export const landmarks = computed({
  get: () => (labelLayer.value ? viewOf(labelLayer.value).landmarks : []),
  set: (pairs) => labelLayer.value && (viewOf(labelLayer.value).landmarks = pairs),
});

/** A point on the sections that waits for its partner. */
export const pendingMm = ref<Vec3 | null>(null);
watch(owner, () => (pendingMm.value = null));

export function markCursor(): void {
  const [movingMm, hereMm] = [pendingMm.value, [...cursorMm.value] satisfies Vec3];
  pendingMm.value = movingMm ? null : hereMm;
  if (!movingMm) return;
  const name = String(1 + Math.max(0, ...landmarks.value.map((each) => Number(each.name) || 0)));
  landmarks.value = [...landmarks.value, { name, movingMm, fixedMm: hereMm }];
}

export async function loadLandmarks(): Promise<void> {
  const sets = [];
  for (const purpose of ['sectionPoints', 'mriPoints'] as const) {
    const points = await choosePoints(purpose);
    if (!points) return;
    sets.push(points);
  }
  const { pairs, warnings } = pairLandmarks(sets[0].landmarks, sets[1].landmarks);
  for (const text of [...sets.flatMap((set) => set.warnings), ...warnings]) notify('warning', text);
  landmarks.value = [...landmarks.value, ...pairs];
}

export function landmarkParameters(): Record<string, Vec3[]> {
  return {
    sectionPoints: landmarks.value.map(({ movingMm }) => movingMm),
    mriPoints: landmarks.value.map(({ fixedMm }) => fixedMm),
  };
}
