import { Move } from '@lucide/vue';
import { computed } from 'vue';
import { compose, invert, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import type { Affine, Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre } from '../../core/geometry/grid.ts';
import { poseFrom, poseOf, type Pose } from '../../core/transform/pose.ts';
import { cursorMm } from '../viewer/navigation.ts';
import type { GestureStart, Tool } from '../viewer/tools.ts';
import { draft, hasPair, template } from './draft.ts';
import { show, shown } from './results.ts';
import { landmarkFit, start } from './start.ts';

const centreMm = computed((): Vec3 =>
  template.value ? boxCentre(boundsMm(template.value.grid)) : [0, 0, 0],
);

/** The pose on show and the one that its nudges count from. A result gives up its warp and stretch. */
function poses(): { pose: Affine; base: Affine } {
  const rigid = shown.value && !shown.value.image ? shown.value.outcome.rigid : null;
  const found = rigid ?? landmarkFit.value.pose;
  const pose = found ?? start.value.pose;
  return { pose, base: found ?? draft.value.base ?? pose };
}

/** Shows the scan moved from a pose, by a motion in the template's space. */
function moveScan(from: Affine, motion: Affine, base: Affine): void {
  if (!hasPair.value) return;
  const pose = compose(from, invert(motion));
  Object.assign(draft.value, { pose, base: [...base], startFrom: 'pose' });
  show(null);
}

export const nudge = computed({
  get(): Pose {
    const { pose, base } = poses();
    return poseOf(compose(invert(pose), base), centreMm.value);
  },
  set(next) {
    const { base } = poses();
    moveScan(base, poseFrom(next, centreMm.value), base);
  },
});

export function resetPose(): void {
  Object.assign(draft.value, { pose: null, base: null, startFrom: 'search' });
  show(null);
}

/** A click that does not move leaves a result on show. */
function dragging(motion: (from: Vec3, to: Vec3, normal: number) => Affine): GestureStart {
  return (first, normal) => {
    const { pose, base } = poses();
    let moved = false;
    return {
      move({ worldMm, x, y }) {
        moved ||= Math.hypot(x - first.x, y - first.y) > 2;
        if (moved) moveScan(pose, motion(first.worldMm, worldMm, normal), base);
      },
    };
  };
}

function turnAboutCursor(from: Vec3, to: Vec3, normal: number): Affine {
  const [a, b, pivotMm] = [(normal + 1) % 3, (normal + 2) % 3, cursorMm.value];
  const angle = (point: Vec3): number => Math.atan2(point[b] - pivotMm[b], point[a] - pivotMm[a]);
  const degrees = ((angle(to) - angle(from)) * 180) / Math.PI;
  const turnDegrees = perAxis((axis) => (axis === normal ? degrees : 0));
  return poseFrom({ shiftMm: [0, 0, 0], turnDegrees }, pivotMm);
}

export const NUDGE: Tool = {
  title: 'Nudge',
  hint: 'Drag to move the scan. The right button turns it about the cursor.',
  icon: Move,
  key: '4',
  cursor: 'move',
  left: dragging((from, to) =>
    scaleAndShift(
      [1, 1, 1],
      perAxis((axis) => to[axis] - from[axis]),
    ),
  ),
  right: dragging(turnAboutCursor),
};
