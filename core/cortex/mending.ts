import { perAxis } from '../geometry/affine.ts';
import { nearestVoxels } from '../geometry/distance.ts';
import { voxelOfOffset, type Box, type Grid } from '../geometry/grid.ts';
import { fillPiece, listPieces, offsetsOf, type Piece } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { blockSteps, cropTo, forEachIn, STEP_MM } from './lattice.ts';
import { GREY, WHITE, type Tissues } from './tissues.ts';

/** Less than the cortex is thick, so that a bright vessel on it is not taken in. */
const WIDEST_BREAK_MM = 1.25;
/** Of 27 voxels around it. With more, a gap is only a hollow in the side of white matter. */
const MOST_AROUND_CRACK = 10;
const SMALLEST_ISLAND_MM3 = 0.5;
/** A piece with this share of the largest may be the other hemisphere. */
const LARGE_SHARE = 0.25;

/** What a voxel of each class near white matter says for its being a gyrus's core, where a white one says 1. */
const VOTES = [-1, 0, -0.3, 0];
const VOTERS_MM = 0.75;

function lineBetween(grid: Grid, from: number, to: number): number[] {
  const [a, b, [nx, ny]] = [voxelOfOffset(grid, from), voxelOfOffset(grid, to), grid.dims];
  const count = 2 * Math.max(...a.map((value, c) => Math.abs(value - b[c])));
  return Array.from({ length: count }, (_, n) => {
    const [i, j, k] = a.map((value, c) => Math.round(value + ((b[c] - value) * n) / count));
    return i + nx * (j + ny * k);
  });
}

function boxOf(grid: Grid, offsets: number[]): Box {
  const voxels = offsets.map((at) => voxelOfOffset(grid, at));
  return {
    min: perAxis((a) => voxels.reduce((least, voxel) => Math.min(least, voxel[a]), Infinity)),
    max: perAxis((a) => voxels.reduce((most, voxel) => Math.max(most, voxel[a]), 0)),
  };
}

/** The voxels of all short ways through grey matter from an island to the white. */
function bridgesOf({ grid, classes }: Tissues, white: Uint8Array, island: Piece): number[] {
  const own = new Set(offsetsOf(island));
  const crop = cropTo(grid, boxOf(grid, [...own]), WIDEST_BREAK_MM / STEP_MM);
  const { squares, sources } = nearestVoxels(crop.grid, crop.cut(white), WIDEST_BREAK_MM);
  const lines: number[][] = [];
  squares.forEach((square, at) => {
    if (square > 0 && square < Infinity && own.has(crop.offsetOf(at)))
      lines.push(lineBetween(grid, crop.offsetOf(at), crop.offsetOf(sources[at])));
  });
  return lines
    .filter((line) => line.every((at) => classes[at] === GREY || classes[at] === WHITE))
    .flat();
}

/** Fills short straight gaps in thin blades, which no ball finds too narrow, as it enters from both sides. */
function closeCracks({ grid, classes }: Tissues, white: Uint8Array): void {
  const [steps, gaps] = [blockSteps(grid), [] as number[]];
  const longest = steps.map((_, n) => {
    const lengthMm =
      STEP_MM * Math.hypot((n % 3) - 1, (Math.floor(n / 3) % 3) - 1, Math.floor(n / 9) - 1);
    return WIDEST_BREAK_MM / lengthMm;
  });
  const isInOpen = (at: number): boolean =>
    steps.reduce((sum, step) => sum + white[at + 2 * step], 0) <= MOST_AROUND_CRACK;
  forEachIn(grid, white, (from) => {
    for (let n = 0; n < 13; n++) {
      let [at, count] = [from + steps[n], 0];
      for (; count < longest[n] && !white[at] && classes[at] === GREY; count++) at += steps[n];
      if (count === 0 || !white[at]) continue;
      for (let gap = from + steps[n]; gap !== at; gap += steps[n])
        if (isInOpen(gap)) gaps.push(gap);
    }
  });
  for (const at of gaps) white[at] = 1;
}

/** The white matter with the ends of thin blades that had broken off. Other islands become grey, in place. */
export function mendedWhite(tissues: Tissues): Uint8Array {
  const { grid, classes } = tissues;
  const pieces = listPieces(
    grid,
    where(classes.length, (at) => classes[at] === WHITE),
    null,
  );
  const white = new Uint8Array(classes.length);
  const joins = (piece: Piece): boolean => {
    if (piece.voxels * STEP_MM ** 3 < SMALLEST_ISLAND_MM3) return false;
    const isLarge = piece.voxels >= LARGE_SHARE * pieces[0].voxels;
    const bridges = isLarge ? [] : bridgesOf(tissues, white, piece);
    if (!isLarge && bridges.length === 0) return false;
    for (const at of bridges) white[at] = 1;
    fillPiece(white, piece, 1);
    return true;
  };
  // An island may hang on one that was joined after its turn.
  for (const piece of pieces.filter((each) => !joins(each)))
    if (!joins(piece)) fillPiece(classes, piece, GREY);
  for (let pass = 0; pass < 2; pass++) closeCracks(tissues, white);
  return white;
}

/** Removes thin white matter that no cortex covers, such as vessels, nerves and the fimbria, in place. */
export function withoutStrands({ grid, classes }: Tissues, filled: Uint8Array): Uint8Array {
  const [steps, bare] = [
    blockSteps(grid).map((step) => (step * VOTERS_MM) / STEP_MM),
    [] as number[],
  ];
  forEachIn(grid, filled, (at) => {
    let votes = 0;
    for (let n = 0; n < 27; n++) votes += filled[at + steps[n]] || VOTES[classes[at + steps[n]]];
    if (votes < 0) bare.push(at);
  });
  for (const at of bare) filled[at] = 0;
  const pieces = listPieces(grid, filled, null);
  for (const piece of pieces)
    if (piece.voxels < LARGE_SHARE * pieces[0].voxels) fillPiece(filled, piece, 0);
  return filled;
}
