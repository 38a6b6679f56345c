import {
  AXES,
  column,
  compose,
  fromRows,
  invert,
  toRows,
  type Affine,
} from '../../geometry/affine.ts';
import { switchAffine } from '../../geometry/frames.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import type { References, Space } from '../../transform/transform.ts';

const AXIS_ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) =>
  [...order].map(Number),
);

/**
 * From RAS to where AFNI takes the voxels to lie. It drops a grid's obliquity: each array axis runs
 * along the nearest world axis, and the first voxel stays in place.
 */
function worldToCardinal(space: Space | undefined): Affine {
  if (!space)
    return fromRows([
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ]);
  const { affine } = space.grid;
  const sizes = voxelSizeMm(space.grid);
  const cosine = (axis: number, world: number): number => column(affine, axis)[world] / sizes[axis];
  const fit = (order: number[]): number =>
    order.reduce((sum, world, axis) => sum + Math.abs(cosine(axis, world)), 0);
  const nearest = AXIS_ORDERS.reduce((best, order) => (fit(order) > fit(best) ? order : best));
  const rows = AXES.map((world) => [
    ...AXES.map((axis) =>
      nearest[axis] === world ? Math.sign(cosine(axis, world)) * sizes[axis] : 0,
    ),
    column(affine, 3)[world],
  ]);
  return compose(fromRows(rows), invert(affine));
}

export function obliquityWarnings({ moving, fixed }: References): string[] {
  if (moving && fixed) return [];
  return [
    "AFNI's matrix depends on the obliquity of its two images, and none is assumed. If either is oblique, give the source with --moving and the base with --fixed.",
  ];
}

/** AFNI's matrix leads from its base, the fixed image, to its source, in DICOM's frame. */
export function affineFromAfni(matrix: Affine, { moving, fixed }: References): Affine {
  return compose(
    invert(worldToCardinal(moving)),
    compose(switchAffine(matrix), worldToCardinal(fixed)),
  );
}

export function writeAfni(affine: Affine, { moving, fixed }: References): string {
  const cardinal = compose(
    worldToCardinal(moving),
    compose(affine, invert(worldToCardinal(fixed))),
  );
  const numbers = toRows(switchAffine(cardinal)).slice(0, 3).flat();
  return `# Earbar affine, base to source (DICOM-to-DICOM, row-by-row):\n${numbers.map((value) => value.toFixed(10)).join(' ')}\n`;
}
