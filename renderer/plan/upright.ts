import { computed } from 'vue';
import { orientationOf, rasterAround, SLICE_NAMES } from '../../core/display/raster.ts';
import {
  AXES,
  column,
  compose,
  transformPoint,
  type Axis,
  type Vec3,
} from '../../core/geometry/affine.ts';
import { voxelSizeMm } from '../../core/geometry/grid.ts';
import { stepped } from '../../core/geometry/vectors.ts';
import { signed } from '../../core/planning/coordinates.ts';
import { headFrame, type Frame } from '../../core/planning/frames.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { lettersOf } from '../../core/planning/views.ts';
import { referenceLayer, view } from '../project/state.ts';
import {
  centreMm,
  cursorMm,
  moveCursor,
  type Oblique,
  type obliques,
} from '../viewer/navigation.ts';
import { frame, stored } from './state.ts';

const NAMES = ['ML', 'AP', 'DV'];

/** The frame that the views stand upright in. A scan's header can be far from it, as in the sphinx position. */
export const upright = computed((): Frame | undefined => {
  if (frame.value && ['earbar', 'ac', 'acpc'].includes(frame.value.id)) return frame.value;
  return stored.value && headFrame(stored.value);
});

function sliceIn(plan: Plan, { id, toFrame, toWorld }: Frame, normal: Axis): Oblique {
  const depthMm = transformPoint(toFrame, cursorMm.value)[normal];
  return {
    title: SLICE_NAMES[normal],
    detail: id === frame.value?.id ? `${NAMES[normal]} ${signed(depthMm, 2)} mm` : '',
    raster(pixelMm, size) {
      const middleMm = transformPoint(toFrame, centreMm.value).with(normal, depthMm) as Vec3;
      const raster = rasterAround(
        orientationOf(normal, view.value.radiological),
        middleMm,
        pixelMm,
        size,
      );
      return { ...raster, affine: compose(toWorld, raster.affine) };
    },
    letters: (raster) => lettersOf(plan, raster),
    step(steps) {
      const stepMm = referenceLayer.value ? Math.min(...voxelSizeMm(referenceLayer.value.grid)) : 1;
      moveCursor(stepped(cursorMm.value, column(toWorld, normal), steps * stepMm));
    },
  };
}

/** None while the plan has only the scan's own frame. */
export function uprightSlices(plan: Plan): typeof obliques.value {
  const axes = upright.value;
  if (!axes || axes.id === 'scan') return {};
  return Object.fromEntries(AXES.map((normal) => [normal, sliceIn(plan, axes, normal)]));
}
