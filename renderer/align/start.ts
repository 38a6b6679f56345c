import { computed, shallowRef, watch } from 'vue';
import { AXES, IDENTITY, perAxis, scaleAndShift, type Affine } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre } from '../../core/geometry/grid.ts';
import { messageOf } from '../../core/problem.ts';
import { call, plain } from '../api/call.ts';
import { draft, scan, template } from './draft.ts';

/** As the headers place the images; or middle on middle, where that would hide the scan. */
const restingPose = computed(() => {
  if (!scan.value || !template.value) return IDENTITY;
  const [moving, fixed] = [scan.value, template.value].map(({ grid }) => boundsMm(grid));
  const apartMm = perAxis((axis) => boxCentre(moving)[axis] - boxCentre(fixed)[axis]);
  const inView = AXES.every((a) => Math.abs(apartMm[a]) < 0.4 * (moving.max[a] - moving.min[a]));
  return inView ? IDENTITY : scaleAndShift([1, 1, 1], apartMm);
});

/** The pose that the landmarks give while they are the start, or why they give none. */
export const landmarkFit = shallowRef<{ pose?: Affine; problem?: string }>({});

watch(
  () => {
    const { startFrom, landmarks, pose } = draft.value;
    return startFrom === 'landmarks' && landmarks.length > 0 ? plain({ landmarks, pose }) : null;
  },
  async (request, _, onStale) => {
    let stale = false;
    onStale(() => (stale = true));
    if (!request) return void (landmarkFit.value = {});
    const fit = await call('landmarkPose', request).then(
      (pose) => ({ pose }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    if (!stale) landmarkFit.value = fit;
  },
);

/** What is shown in place of a result. */
export const start = computed(() => {
  const [fitted, nudged] = [landmarkFit.value.pose, draft.value.pose];
  if (fitted) return { title: "The landmarks' pose", pose: fitted };
  if (nudged) return { title: 'The nudged pose', pose: [...nudged] };
  return { title: 'Before aligning', pose: restingPose.value };
});
