import type { Grid } from '../geometry/grid.ts';
import { blockSteps, faceSteps } from './lattice.ts';

/** Of the tissue's voxels. A segmentation that heeds its neighbours has far fewer that stand alone. */
const MOST_ALONE = 0.005;
/** The middle, a face, an edge and a corner. A flat sheet of one voxel outvotes both of its sides. */
const WEIGHTS = [3, 2, 1, 0];

export function isSpeckled(grid: Grid, classes: Uint8Array): boolean {
  const steps = faceSteps(grid);
  let [alone, all] = [0, 0];
  for (let at = 0; at < classes.length; at++) {
    if (classes[at] === 0) continue;
    let n = 0;
    while (n < 6 && classes[at + steps[n]] !== classes[at]) n++;
    alone += +(n === 6);
    all++;
  }
  return alone > MOST_ALONE * all;
}

/** Each voxel takes the class, of four, that prevails around it. Those on the grid's faces stay. */
export function despeckled(grid: Grid, classes: Uint8Array): Uint8Array {
  const [[nx, ny, nz], steps, result] = [grid.dims, blockSteps(grid), classes.slice()];
  const weights = steps.map(
    (_, n) => WEIGHTS[[1, 3, 9].filter((place) => Math.floor(n / place) % 3 !== 1).length],
  );
  const votes = new Int32Array(4);
  for (let k = 1; k < nz - 1; k++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let i = 1, at = 1 + nx * (j + ny * k); i < nx - 1; i++, at++) {
        votes[0] = votes[1] = votes[2] = votes[3] = 0;
        for (let n = 0; n < 27; n++) votes[classes[at + steps[n]]] += weights[n];
        for (let code = 0; code < 4; code++) if (votes[code] > votes[result[at]]) result[at] = code;
      }
    }
  }
  return result;
}
