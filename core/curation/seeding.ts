import { compose, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import { voxelCount, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { maskWhere } from '../labels/window.ts';
import { compete } from './competing.ts';
import { percentsOn, type Guide } from './imaging.ts';

/** A larger box of finer voxels is first settled at half its resolution, and then only along the borders. */
const MOST_VOXELS = 400_000;
const FINE_MM = 0.3;

export interface Seeding {
  own: ReadonlySet<number>;
  reachMm: number;
  images: readonly Guide[];
}

function withinReach(grid: Grid, ids: LabelArray, { own, reachMm }: Seeding): Uint8Array {
  const squares = squaredDistances(
    grid,
    maskWhere(ids, (id) => own.has(id)),
    1,
    reachMm,
  );
  const open = new Uint8Array(ids.length);
  for (let at = 0; at < open.length; at++) open[at] = +(!ids[at] && squares[at] <= reachMm ** 2);
  return open;
}

/** Fills in place what the coarser grid leaves in no doubt, and gives the rest. */
function alongCoarseBorders(grid: Grid, ids: LabelArray, seeding: Seeding): Uint8Array {
  const [[nx, ny, nz], dims] = [grid.dims, perAxis((a) => Math.ceil(grid.dims[a] / 2))];
  const coarse = { dims, affine: compose(grid.affine, scaleAndShift([2, 2, 2], [0.5, 0.5, 0.5])) };
  const forEachRow = (visit: (first: number, coarseFirst: number) => void): void => {
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++)
        visit(nx * (j + ny * k), dims[0] * ((j >> 1) + dims[1] * (k >> 1)));
    }
  };
  const rough = new Uint32Array(voxelCount(coarse));
  forEachRow((first, coarseFirst) => {
    for (let i = 0; i < nx; i++) {
      const id = ids[first + i];
      const at = coarseFirst + (i >> 1);
      if (id && id !== rough[at] && !seeding.own.has(rough[at])) rough[at] = id;
    }
  });
  growSeeds(coarse, rough, seeding);
  const [isOwn, border] = [
    maskWhere(rough, (id) => seeding.own.has(id)),
    new Uint8Array(rough.length),
  ];
  for (const step of [1, dims[0], dims[0] * dims[1]]) {
    for (let at = step; at < rough.length; at++) {
      if (rough[at] !== rough[at - step] && isOwn[at] | isOwn[at - step])
        border[at] = border[at - step] = 1;
    }
  }
  const open = new Uint8Array(ids.length);
  forEachRow((first, coarseFirst) => {
    for (let i = 0; i < nx; i++) {
      const at = coarseFirst + (i >> 1);
      if (ids[first + i]) continue;
      if (border[at]) open[first + i] = 1;
      else if (isOwn[at]) ids[first + i] = rough[at];
    }
  });
  return open;
}

/** Spreads some labels over the empty voxels, in place. The others, and all beyond the reach, push back. */
export function growSeeds(grid: Grid, ids: LabelArray, seeding: Seeding): void {
  const isLarge = ids.length > MOST_VOXELS && Math.max(...voxelSizeMm(grid)) <= FINE_MM;
  const open = (isLarge ? alongCoarseBorders : withinReach)(grid, ids, seeding);
  compete(grid, ids, open, (wanted) => percentsOn(grid, seeding.images, wanted));
  for (let at = 0; at < ids.length; at++)
    if (open[at] && ids[at] && !seeding.own.has(ids[at])) ids[at] = 0;
}
