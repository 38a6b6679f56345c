import { column, compose, invert, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import type { Affine, Vec3 } from '../../core/geometry/affine.ts';
import { transformBox, voxelCount, type Box, type Grid } from '../../core/geometry/grid.ts';
import type { Context } from '../../native/control.ts';
import { pullImage, type Cells, type Pair } from '../../native/matching.ts';
import { sampleValues, type Image } from '../../native/sampling.ts';
import { forEachSlab } from './carrying.ts';
import { widened, type Extent, type Pictures } from './pictures.ts';
import { valuesOn } from './pyramid.ts';

/** One step of the pyramid: a cubic RAS grid on which one subject stays and the other is pulled. */
export interface Level {
  spacingMm: number;
  grid: Grid;
  cells: Cells;
  /** How many voxels of the region the resting subject has. */
  count: number;
  channels: (Pair & { source: Image })[];
}

/** Cells around a box. Where `like` is as fine and not oblique, the voxels fall on its centres. */
function gridAround(box: Box, spacingMm: number, like: Grid): Grid {
  const anchor = column(like.affine, 3);
  const first = perAxis((a) => Math.floor((box.min[a] - anchor[a]) / spacingMm) - 2);
  const origin = perAxis((a) => anchor[a] + first[a] * spacingMm);
  const dims = perAxis((a) => 2 * Math.ceil((box.max[a] - origin[a]) / spacingMm / 2) + 4);
  return { dims, affine: scaleAndShift([spacingMm, spacingMm, spacingMm], origin) };
}

/** The outermost cells are left out, as the kernels need a neighbour for every voxel. */
function spansOf([nx, ny, nz]: Vec3, values: Float32Array): { cells: Cells; count: number } {
  const spans = new Int32Array((ny * nz) / 2).fill(1);
  let count = 0;
  for (let k = 2; k < nz - 2; k++) {
    for (let j = 2; j < ny - 2; j++) {
      const [row, span] = [nx * (j + ny * k), 2 * ((j >> 1) + (ny >> 1) * (k >> 1))];
      let [first, last] = [nx, -1];
      for (let i = 2; i < nx - 2; i++) {
        if (Number.isNaN(values[row + i])) continue;
        if (last < 0) first = i;
        last = i;
        count++;
      }
      if (last < 0) continue;
      spans[span] = spans[span + 1] > 1 ? Math.min(spans[span], first >> 1) : first >> 1;
      spans[span + 1] = Math.max(spans[span + 1], (last >> 1) + 1);
    }
  }
  return { cells: { dims: [nx / 2, ny / 2, nz / 2], spans }, count };
}

interface Scope {
  /** Set if the images are compared in the pulled subject's region: the way there. */
  toSmaller?: Affine;
  extent?: Extent;
}

export function buildLevel(
  resting: Pictures,
  pulled: Pictures,
  spacingMm: number,
  context: Context,
  { toSmaller, extent }: Scope = {},
): Level {
  const detailMm = Math.max(spacingMm, resting.subject.voxelMm, pulled.subject.voxelMm);
  const smaller = toSmaller ? pulled : resting;
  const [own, sources] = [resting, pulled].map((pictures) =>
    pictures === smaller ? pictures.at(spacingMm, detailMm) : pictures.masked(spacingMm, detailMm),
  );
  const { boxMm } = smaller.subject.region;
  const box = toSmaller ? transformBox(invert(toSmaller), boxMm) : boxMm;
  const marginMm = Math.max(1.5 * spacingMm, smaller.subject.sizeMm / 30);
  const grid = gridAround(widened(box, marginMm), spacingMm, own[0].grid);
  const values = own.map((image) => valuesOn(grid, [], image, NaN, context));
  const reach = smaller.reach(spacingMm, extent);
  let inside = new Float32Array();
  forEachSlab(grid, toSmaller ? [toSmaller] : [], context, (points, start, end) => {
    if (inside.length !== end - start) inside = new Float32Array(end - start);
    sampleValues('Linear', reach, points, -1, inside, context);
    for (const each of values) leaveOut(each.subarray(start, end), inside);
  });
  const { cells, count } = spansOf(grid.dims, values[0]);
  const channels = sources.map((source, n) => {
    const moving = new Float32Array(voxelCount(grid)).fill(NaN);
    return { cells, fixed: values[n], moving, source };
  });
  return { spacingMm, grid, cells, count, channels };
}

function leaveOut(values: Float32Array, inside: Float32Array): void {
  for (let n = 0; n < values.length; n++) if (inside[n] <= 0) values[n] = NaN;
}

/** Pulls each channel through the cells' shifts, if any, and then an affine between the worlds. */
export function pull(
  level: Level,
  affine: Affine,
  shifts: Float32Array | null,
  context: Context,
): void {
  for (const pair of level.channels) {
    const toImage = compose(invert(pair.source.grid.affine), compose(affine, level.grid.affine));
    pullImage(pair, shifts, toImage, pair.source, context);
  }
}
