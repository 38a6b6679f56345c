import { boundsMm, describeVoxel, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { rounded } from '../wording.ts';
import { contentOf, type Content, type Voxels } from './content.ts';

// A macaque's brain is about 57 mm wide and 68 mm long. The Yerkes19 head is 94 mm wide, and a large
// male's jaw muscles add to that.
const BRAIN_WIDTH_MM = 57;
const HEAD_WIDTH_MM = 80;
const WIDEST_MM = { brain: 80, mask: 100, cutHead: 120, head: 135 };
const SHORTEST_MM = 40;

/** A coarser picture of something is no scan of a head, whatever its size. */
const FEWEST_VOXELS = 32;
/** Those that headers are wrong by: 1 mm claimed for FreeSurfer, tenfold for FSL, and units. */
const FACTORS = [0.001, 0.01, 0.1, 0.25, 0.5, 2, 4, 10, 100, 1000];

export interface FalseSize {
  text: string;
  /** The likeliest way to put it right. */
  factor: number;
}

function isTooLarge(grid: Grid, { usualWidthMm, isSolid, isPatchy }: Content): boolean {
  const { min, max } = boundsMm(grid);
  const isCut = usualWidthMm > 0.95 * (max[0] - min[0]);
  const kind = isSolid ? (isPatchy ? 'mask' : 'brain') : isCut ? 'cutHead' : 'head';
  return usualWidthMm > WIDEST_MM[kind];
}

/** A mask or a map may well hold one small structure, so only what fills its picture is judged. */
function isTooSmall(grid: Grid, { sizeMm, isPatchy, isSolid }: Content): boolean {
  const [lengthMm, steps] = [Math.max(...sizeMm), voxelSizeMm(grid)];
  const viewMm = Math.max(...steps.map((step, axis) => step * grid.dims[axis]));
  if (lengthMm >= SHORTEST_MM || lengthMm < 0.4 * viewMm) return false;
  const voxels = lengthMm / Math.min(...steps);
  if (isPatchy) return isSolid && lengthMm < 8 && voxels >= 64;
  return voxels >= (lengthMm < 10 ? FEWEST_VOXELS : isSolid ? 64 : 100);
}

/** The usual factor that brings a width nearest to a macaque's. */
export function likeliestFactor(widthMm: number, isBrain = false): number {
  const wanted = (isBrain ? BRAIN_WIDTH_MM : HEAD_WIDTH_MM) / widthMm;
  const miss = (factor: number): number => Math.abs(Math.log(factor / wanted));
  return FACTORS.reduce((best, factor) => (miss(factor) < miss(best) ? factor : best));
}

/** Says so if what a volume shows is too large or too small to be a macaque's head or brain. */
export function falseSize(voxels: Voxels): FalseSize | null {
  const { grid } = voxels;
  const content = Math.max(...grid.dims) >= FEWEST_VOXELS && contentOf(voxels);
  if (!content) return null;
  const [widthMm, given] = [content.sizeMm[0], `With ${describeVoxel(grid)} voxels its content is`];
  if (isTooLarge(grid, content)) {
    const cause = given.startsWith('With 1 mm') ? 'was changed to please FreeSurfer' : 'is wrong';
    return {
      text: `${given} ${rounded(widthMm, 0)} mm wide, which is large for a macaque. If the header ${cause}, every distance is wrong: check the voxel size.`,
      factor: likeliestFactor(widthMm, content.isSolid),
    };
  }
  if (!isTooSmall(grid, content)) return null;
  const lengthMm = Math.max(...content.sizeMm);
  return {
    text: `${given} ${Number(lengthMm.toPrecision(2))} mm long, which is small for a macaque. If it is a whole brain or head, every distance is wrong: check the voxel size.`,
    factor: likeliestFactor(0.83 * lengthMm, content.isSolid),
  };
}
