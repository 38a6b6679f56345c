import { compose, IDENTITY, invert, transformPoint, type Affine } from '../geometry/affine.ts';
import { perAxis } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import { placeMesh } from '../mesh/surface.ts';
import { degreesBetween, rigidPart } from '../transform/rigid.ts';
import type { Mapping } from '../transform/transform.ts';
import type { Cortex } from './building.ts';
import { rightOf } from './midplane.ts';

/** The layout and the midplane follow such a turn by themselves, and the voxels then stay square to the lattice. */
const SLIGHT_DEGREES = 15;

/** The turn and shift that stand a scan as its template stands, whatever its header calls left and up. */
export function uprightPose(toTemplate: Mapping): Affine {
  const linear = toTemplate
    .filter((step) => Array.isArray(step))
    .reduce((earlier, step) => compose(step, earlier), IDENTITY);
  const pose = rigidPart(linear, transformPoint(invert(linear), [0, 0, 0]));
  return degreesBetween(pose, IDENTITY) < SLIGHT_DEGREES ? IDENTITY : pose;
}

/** The same voxels, moved rigidly. */
export function inPose<T extends { grid: Grid }>(space: T, pose: Affine): T {
  return { ...space, grid: { ...space.grid, affine: compose(pose, space.grid.affine) } };
}

/** Takes a cortex that was built in a pose back to where its scan lies. Its points move in place. */
export function outOfPose(cortex: Cortex, pose: Affine): Cortex {
  const back = invert(pose);
  const [tip, origin] = [
    transformPoint(back, cortex.plane.normal),
    transformPoint(back, [0, 0, 0]),
  ];
  return {
    ...cortex,
    hemispheres: cortex.hemispheres.map(({ white, mid, pial, ...rest }) => ({
      ...rest,
      white: placeMesh(white, back),
      mid: placeMesh(mid, back),
      pial: placeMesh(pial, back),
    })),
    plane: {
      normal: perAxis((a) => tip[a] - origin[a]),
      offsetMm: -rightOf(cortex.plane, ...transformPoint(pose, [0, 0, 0])),
    },
  };
}
