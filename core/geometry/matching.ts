import { Problem } from '../problem.ts';
import { AXES, compose, invert, transformPoint } from './affine.ts';
import { axisLetters, corners, describeVoxel, voxelCount, type Grid } from './grid.ts';

/** A header's single-precision numbers move a far corner by less than this. */
const SLACK_VOXELS = 0.01;

/** "Reordered": the same voxel centres, stored in another order. */
export function matchOfGrids(a: Grid, b: Grid): 'same' | 'reordered' | 'different' {
  if (voxelCount(a) !== voxelCount(b)) return 'different';
  const toB = compose(invert(b.affine), a.affine);
  const whole = toB.map(Math.round);
  const far = corners({ min: [0, 0, 0], max: [a.dims[0] - 1, a.dims[1] - 1, a.dims[2] - 1] });
  const cornersMeet = far.every((corner) => {
    const [exact, voxel] = [toB, whole].map((affine) => transformPoint(affine, corner));
    return AXES.every(
      (axis) =>
        Math.abs(exact[axis] - voxel[axis]) < SLACK_VOXELS &&
        (voxel[axis] === 0 || voxel[axis] === b.dims[axis] - 1),
    );
  });
  const stepsMeet = AXES.every((c) => Math.hypot(...whole.slice(4 * c, 4 * c + 3)) === 1);
  if (!cornersMeet || !stepsMeet) return 'different';
  return AXES.every((axis) => whole[5 * axis] === 1) ? 'same' : 'reordered';
}

function describeGrid(grid: Grid): string {
  return `${grid.dims.join('×')} at ${describeVoxel(grid)}`;
}

/** How a volume's grid differs from the one that it is to be combined with. */
export function gridsDiffer(name: string, own: Grid, wanted: Grid): string {
  const [from, to] = [describeGrid(own), describeGrid(wanted)];
  const how = from === to ? 'shifted or turned' : `${from}, not ${to}`;
  return `${name} lies on another grid (${how}).`;
}

/** What must be said when a volume is brought onto a grid. Refuses to resample unasked. */
export function remarksOnGrid(name: string, own: Grid, wanted: Grid, resample: boolean): string[] {
  const match = matchOfGrids(own, wanted);
  if (match === 'same') return [];
  if (match === 'reordered') {
    return [`${name} is stored ${axisLetters(own)}, and was reordered without loss.`];
  }
  if (resample) return [`${gridsDiffer(name, own, wanted)} It was resampled.`];
  throw new Problem(
    gridsDiffer(name, own, wanted),
    'If the two are aligned, let it be resampled (--resample). If not, register them first.',
  );
}
