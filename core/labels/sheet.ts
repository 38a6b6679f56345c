import { compose, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import type { Affine } from '../geometry/affine.ts';
import { boundsMm, TIE_NUDGE_MM, voxelCount, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';

/** A plane as a grid one voxel thick, for work in two dimensions on a volume of any tilt. */
export interface Sheet extends Grid {
  /** The array position nearest to a place in the plane, or -1 beyond the sheet. */
  pixelAt: (u: number, v: number) => number;
}

/**
 * The plane at that depth, as wide as the grid and a pixel more. Its pixels are the grid's own voxels
 * if the plane is one of the array's.
 */
export function sheetOf(grid: Grid, toPlane: Affine, depth: number): Sheet {
  const m = compose(toPlane, grid.affine);
  const [du, dv] = perAxis((a) => Math.max(...perAxis((c) => Math.abs(m[4 * c + a]))));
  const { min, max } = boundsMm({ dims: grid.dims, affine: m });
  const [u0, v0] = [min[0] - du / 2, min[1] - dv / 2];
  const [nu, nv] = [Math.round((max[0] - min[0]) / du) + 2, Math.round((max[1] - min[1]) / dv) + 2];
  return {
    dims: [nu, nv, 1],
    affine: compose(invert(toPlane), scaleAndShift([du, dv, 1], [u0, v0, depth])),
    pixelAt(u, v) {
      const i = Math.round((u - u0) / du);
      const j = Math.round((v - v0) / dv);
      return i < 0 || j < 0 || i >= nu || j >= nv ? -1 : i + nu * j;
    },
  };
}

/** Each voxel's nearest id in a volume on another grid, and 0 beyond it. */
export function idsOn(grid: Grid, source: { grid: Grid; ids: LabelArray }): Uint32Array {
  const nudge = scaleAndShift([1, 1, 1], [TIE_NUDGE_MM, TIE_NUDGE_MM, TIE_NUDGE_MM]);
  const m = [nudge, grid.affine].reduce(compose, invert(source.grid.affine));
  const [[nx, ny, nz], [sx, sy, sz]] = [grid.dims, source.grid.dims];
  const ids = new Uint32Array(voxelCount(grid));
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++) {
        const x = Math.round(m[0] * i + m[4] * j + m[8] * k + m[12]);
        const y = Math.round(m[1] * i + m[5] * j + m[9] * k + m[13]);
        const z = Math.round(m[2] * i + m[6] * j + m[10] * k + m[14]);
        if (x < 0 || y < 0 || z < 0 || x >= sx || y >= sy || z >= sz) continue;
        ids[at] = source.ids[x + sx * (y + sy * z)];
      }
    }
  }
  return ids;
}
