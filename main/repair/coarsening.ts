import { AXES, column, compose, invert, perAxis } from '../../core/geometry/affine.ts';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { capacityOf, newLabelArray, type Atlas, type LabelArray } from '../../core/labels/atlas.ts';
import type { Space } from '../../core/transform/transform.ts';
import { frameCount, frameOf, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { filterByTaps } from '../../native/sampling.ts';
import { tapsAround } from '../registration/pyramid.ts';
import { resampleAtlas } from '../registration/resample.ts';

/** A Gaussian whose width at half height makes up the difference between the two voxels. */
const SIGMA_PER_WIDTH = 0.425;
const MOST_VOTERS_ACROSS = 8;
const SLICES_AT_ONCE = 8;

/** An image without the detail that a grid cannot hold, which would otherwise come back as stripes. */
export function smoothedFor(volume: Volume, onto: Grid, context: Context): Volume {
  const { grid } = volume;
  const toOld = compose(invert(grid.affine), onto.affine);
  const steps = perAxis((old) => Math.hypot(...AXES.map((axis) => toOld[4 * axis + old])));
  if (steps.every((step) => step < 1.05)) return volume;
  const taps = AXES.map((axis) => {
    const sigma = SIGMA_PER_WIDTH * Math.sqrt(Math.max(1e-6, steps[axis] ** 2 - 1));
    const [length, reach] = [grid.dims[axis], Math.round(3 * sigma)];
    const centres = Array.from({ length }, (_, n) => n);
    return tapsAround(centres, length, reach, (d) => Math.exp(-0.5 * (d / sigma) ** 2));
  });
  const smooth = { ...volume, data: new Float32Array(volume.data.length) };
  for (let frame = 0; frame < frameCount(volume.header); frame++) {
    const result = frameOf(smooth, frame) as Float32Array;
    filterByTaps(grid.dims, frameOf(volume, frame), taps, result, context);
  }
  return smooth;
}

function offsetsOf([nx, ny]: Vec3, [a, b, c]: Vec3): number[] {
  return Array.from(
    { length: a * b * c },
    (_, n) => (n % a) + nx * ((Math.floor(n / a) % b) + ny * Math.floor(n / a / b)),
  );
}

/** The candidates that most voters hold. Without candidates, any id may win. */
function leaders(ids: LabelArray, first: number, voters: number[], among?: number[]): number[] {
  const counts = new Map<number, number>();
  for (const voter of voters)
    counts.set(ids[first + voter], (counts.get(ids[first + voter]) ?? 0) + 1);
  const candidates = among ?? [...counts.keys()];
  const most = Math.max(...candidates.map((id) => counts.get(id) ?? 0));
  return candidates.filter((id) => counts.get(id) === most);
}

/**
 * `fine` has `across` voters for each result, and one more all around. Those decide a tie: giving it
 * to a side would shift structures, and giving it to the background would shrink them.
 */
function vote(fine: LabelArray, dims: Vec3, across: Vec3, result: LabelArray): void {
  const [own, around] = [across, perAxis((a) => across[a] + 2)].map((n) => offsetsOf(dims, n));
  const inset = 1 + dims[0] * (1 + dims[1]);
  let at = 0;
  for (let k = 0; k + 2 < dims[2]; k += across[2]) {
    for (let j = 0; j + 2 < dims[1]; j += across[1]) {
      for (let i = 0; i + 2 < dims[0]; i += across[0], at++) {
        const corner = i + dims[0] * (j + dims[1] * k);
        const id = fine[corner + inset];
        let agreeing = 1;
        while (agreeing < own.length && fine[corner + inset + own[agreeing]] === id) agreeing++;
        if (agreeing === own.length) result[at] = id;
        else {
          const tied = leaders(fine, corner + inset, own);
          result[at] = Math.max(...(tied.length > 1 ? leaders(fine, corner, around, tied) : tied));
        }
      }
    }
  }
}

/** Each voxel takes the label that fills most of it. */
export function votedAtlas(atlas: Atlas, onto: Space, context: Context): Atlas {
  const { dims, affine } = onto.grid;
  const toOld = compose(invert(atlas.grid.affine), affine);
  const across = perAxis((axis) =>
    Math.max(1, Math.min(MOST_VOTERS_ACROSS, Math.round(Math.hypot(...column(toOld, axis))))),
  );
  if (across.every((count) => count === 1)) return resampleAtlas(atlas, [], onto, 0, context);
  const levels = (atlas.storedLevels ?? [atlas.ids]).map((ids) =>
    newLabelArray(voxelCount(onto.grid), capacityOf(ids)),
  );
  for (let k = 0; k < dims[2]; k += SLICES_AT_ONCE) {
    const counts = [dims[0], dims[1], Math.min(SLICES_AT_ONCE, dims[2] - k)];
    const toCoarse = scaleAndShift(
      perAxis((a) => 1 / across[a]),
      perAxis((a) => (a === 2 ? k : 0) - 0.5 - 0.5 / across[a]),
    );
    const grid = {
      dims: perAxis((a) => counts[a] * across[a] + 2),
      affine: compose(affine, toCoarse),
    };
    const fine = resampleAtlas(atlas, [], { ...onto, grid }, 0, context);
    (fine.storedLevels ?? [fine.ids]).forEach((ids, n) =>
      vote(ids, grid.dims, across, levels[n].subarray(k * dims[0] * dims[1])),
    );
  }
  return { ...atlas, ids: levels[levels.length - 1], storedLevels: atlas.storedLevels && levels };
}
