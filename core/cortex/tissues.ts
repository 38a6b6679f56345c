import { compose, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { transformBox, voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import { fillPiece, listPieces } from '../labels/pieces.ts';
import { where, boxOfMask } from '../mask.ts';
import { Problem } from '../problem.ts';
import { rounded } from '../wording.ts';
import type { Classes } from './classes.ts';
import { STEP_MM } from './lattice.ts';
import { despeckled, isSpeckled } from './speckles.ts';

export const [OUTSIDE, GREY, DEEP, WHITE] = [0, 1, 2, 3];

/** One of the four classes above for each voxel. */
export interface Tissues {
  grid: Grid;
  classes: Uint8Array;
}

/** On the segmentation's grid. Where both hold, the voxel is left out. */
export interface Masks {
  exclude?: Uint8Array;
  fill?: Uint8Array;
}

const MARGIN_MM = 3;
/** A large macaque's brain, turned any way, with its brainstem. */
const LONGEST_MM = 125;
/** Pieces under this share of the largest are specks. */
const SPECK_SHARE = 0.05;
/** White wins a little short of half, or a slanted blade of one voxel would fall apart. */
const WHITE_SHARE = 0.47;

function classified({ grid, ids }: Atlas, named: Classes, { exclude, fill }: Masks): Uint8Array {
  const codes = new Map([
    ...named.grey.map((id) => [id, GREY] as const),
    ...named.deep.map((id) => [id, DEEP] as const),
    ...named.white.map((id) => [id, WHITE] as const),
  ]);
  const classes = new Uint8Array(ids.length);
  for (let at = 0, last = 0, code = OUTSIDE; at < ids.length; at++) {
    if (ids[at] !== last) code = codes.get((last = ids[at])) ?? OUTSIDE;
    classes[at] = exclude?.[at] ? OUTSIDE : fill?.[at] ? WHITE : code;
  }
  const pieces = listPieces(grid, classes.map(Math.sign), null);
  for (const piece of pieces)
    if (piece.voxels < SPECK_SHARE * pieces[0].voxels) fillPiece(classes, piece, OUTSIDE);
  return classes;
}

/** Its cubes divide the voxels of an upright grid of 0.25 or 0.5 mm exactly. */
function latticeAround({ grid, classes }: Tissues, stepMm: number): Grid {
  const tissue = where(classes.length, (at) => classes[at] !== OUTSIDE);
  const box = boxOfMask(grid.dims, tissue, grid.affine);
  if (!box || !classes.includes(WHITE) || !classes.includes(GREY))
    throw new Problem('No grey or no white matter is left.', 'Check the masks.');
  const longest = Math.max(...perAxis((a) => box.max[a] - box.min[a]));
  if (longest > LONGEST_MM) {
    throw new Problem(
      `Its grey and white matter span ${rounded(longest, 0)} mm, where a macaque's span about 75.`,
      'Check its voxel size, and which values are grey and white.',
    );
  }
  const half = perAxis(() => -0.5);
  const corner = transformBox(grid.affine, { min: half, max: half }).min;
  const first = perAxis(
    (a) =>
      corner[a] + stepMm * (Math.round((box.min[a] - MARGIN_MM - corner[a]) / stepMm + 0.25) + 0.5),
  );
  const dims = perAxis((a) => Math.round((box.max[a] + MARGIN_MM - first[a]) / stepMm + 0.25) + 1);
  return { dims, affine: scaleAndShift([stepMm, stepMm, stepMm], first) };
}

/** Each class's share is interpolated, so that coarse voxels lose their corners. */
export function resampled({ grid: from, classes: source }: Tissues, grid: Grid): Uint8Array {
  const [[nx, ny, nz], m] = [from.dims, compose(invert(from.affine), grid.affine)];
  const [classes, shares] = [new Uint8Array(voxelCount(grid)), new Float64Array(4)];
  for (let start = 0; start < classes.length; start += grid.dims[0]) {
    const [, j, k] = voxelOfOffset(grid, start);
    const [u0, v0, w0] = perAxis((a) => m[4 + a] * j + m[8 + a] * k + m[12 + a]);
    for (let i = 0; i < grid.dims[0]; i++) {
      const u = u0 + m[0] * i;
      const v = v0 + m[1] * i;
      const w = w0 + m[2] * i;
      shares[GREY] = shares[DEEP] = shares[WHITE] = 0;
      for (let c = Math.max(0, Math.floor(w)); c < w + 1 && c < nz; c++) {
        for (let b = Math.max(0, Math.floor(v)); b < v + 1 && b < ny; b++) {
          for (let a = Math.max(0, Math.floor(u)); a < u + 1 && a < nx; a++) {
            const code = source[a + nx * (b + ny * c)];
            if (code === OUTSIDE) continue;
            shares[code] += (1 - Math.abs(u - a)) * (1 - Math.abs(v - b)) * (1 - Math.abs(w - c));
          }
        }
      }
      if (shares[WHITE] > WHITE_SHARE) classes[start + i] = WHITE;
      else if (shares[GREY] + shares[DEEP] + shares[WHITE] > 0.501)
        classes[start + i] = shares[DEEP] > shares[GREY] ? DEEP : GREY;
    }
  }
  return classes;
}

/** A segmentation on the lattice, with an empty margin. */
export function tissuesOf(
  atlas: Atlas,
  named: Classes,
  masks: Masks,
  stepMm = STEP_MM,
): Tissues & { speckled: boolean } {
  const source = { grid: atlas.grid, classes: classified(atlas, named, masks) };
  const speckled = isSpeckled(source.grid, source.classes);
  if (speckled) source.classes = despeckled(source.grid, source.classes);
  const grid = latticeAround(source, stepMm);
  return { grid, classes: resampled(source, grid), speckled };
}
