import { transformPoint } from '../geometry/affine.ts';
import { boundsMm, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import { sideInName } from '../labels/pairs.ts';
import { forEachRowRun, type Patch } from '../labels/patch.ts';
import { labelNamer } from '../labels/table.ts';
import { sidesAreKnown } from '../volume.ts';
import { rounded } from '../wording.ts';

/** A head's midline lies farther than this share of the grid's width from either edge. */
const EDGE_SHARE = 0.25;

/** A scan's origin is often in a corner, and both hemispheres then count as one. */
export function doubtsOfMidline(grid: Grid, midlineMm: number): string[] {
  const [[least], [most]] = [boundsMm(grid).min, boundsMm(grid).max];
  const share = (midlineMm - least) / (most - least);
  if (share > EDGE_SHARE && share < 1 - EDGE_SHARE) return [];
  return [
    `The midline is taken at x = ${rounded(midlineMm)} mm, but the volume's middle is at x = ${rounded((least + most) / 2, 1)} mm. If it holds both hemispheres, give their midline (--midline).`,
  ];
}

/** Names each label that is named for one side, and gains most of a patch's voxels on the other. */
export function doubtsOfSide(
  { grid, header, table }: Omit<Atlas, 'ids'>,
  patch: Patch,
  midlineMm: number,
): string[] {
  if (!sidesAreKnown(header)) return [];
  const excessOnRight = new Map<number, number>();
  forEachRowRun(patch, grid.dims[0], grid.dims[0], (start, length, _, to) => {
    const [x] = transformPoint(grid.affine, voxelOfOffset(grid, start + (length >> 1)));
    if (to) excessOnRight.set(to, (excessOnRight.get(to) ?? 0) + length * Math.sign(x - midlineMm));
  });
  const nameOf = labelNamer(table);
  return [...excessOnRight].flatMap(([id, excess]) => {
    const [named, side] = [sideInName(nameOf(id)), excess > 0 ? 'right' : 'left'];
    const isWrong = excess !== 0 && named?.certain && named.side !== side;
    return isWrong ? `This puts ${nameOf(id)} on the animal's ${side}.` : [];
  });
}
