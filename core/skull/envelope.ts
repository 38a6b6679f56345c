import { invert, transformPoint } from '../geometry/affine.ts';
import { blurred } from '../geometry/blur.ts';
import { nearestVoxels, squaredDistances } from '../geometry/distance.ts';
import type { Grid } from '../geometry/grid.ts';
import { withHolesFilled } from '../labels/flooding.ts';
import { fillPiece, listPieces } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import type { Scan } from './scan.ts';

/** The skull dips into no gap that is narrower than twice this, such as a sulcus or unlabelled white matter. */
const CLOSING_MM = 7;
/** Nerves and vessels are thinner than twice this. */
const OPENING_MM = 1.5;
const BLUR_MM = 1;

function beyond(grid: Grid, mask: Uint8Array, value: 0 | 1, mm: number): Uint8Array {
  const squares = squaredDistances(grid, mask, value, mm);
  return where(mask.length, (at) => squares[at] > mm * mm);
}

/** The smooth hull of a brain's labels: above a half inside it. */
export function envelopeOf(grid: Grid, brain: Uint8Array): Scan {
  const widened = beyond(grid, brain, 1, CLOSING_MM).map((far) => 1 - far);
  const core = beyond(grid, withHolesFilled(grid, widened), 0, CLOSING_MM + OPENING_MM);
  const largest = listPieces(grid, core, null).at(0);
  if (!largest)
    throw new Problem('It holds no brain.', 'Give a mask or labels of the whole brain.');
  const hull = beyond(grid, fillPiece(core.fill(0), largest, 1), 1, OPENING_MM);
  return {
    grid,
    values: blurred(
      grid,
      hull.map((far) => 1 - far),
      BLUR_MM,
    ),
  };
}

/** For each offset along the normals, how far each voxel lies outside that surface. */
export function heightsOver(
  { grid, values }: Scan,
  points: Float32Array,
  normals: Float32Array,
  offsetsMm: Float32Array[],
): Float32Array[] {
  const [[nx, ny], toVoxel, m] = [grid.dims, invert(grid.affine), grid.affine];
  const [held, vertexIn] = [new Uint8Array(values.length), new Uint32Array(values.length)];
  for (let v = 0; 3 * v < points.length; v++) {
    const [i, j, k] = transformPoint(toVoxel, pointAt(points, v)).map(Math.round);
    held[i + nx * (j + ny * k)] = 1;
    vertexIn[i + nx * (j + ny * k)] = v;
  }
  const { sources, squares } = nearestVoxels(grid, held);
  const heights = values.map((inside, at) => {
    const [n, farMm] = [3 * vertexIn[sources[at]], Math.sqrt(squares[at])];
    const mm =
      (m[12] + m[0] * (at % nx) - points[n]) * normals[n] +
      (m[13] + m[0] * (Math.floor(at / nx) % ny) - points[n + 1]) * normals[n + 1] +
      (m[14] + m[0] * Math.floor(at / nx / ny) - points[n + 2]) * normals[n + 2];
    // The tangent plane is the more exact, but misleads around a sharp bend.
    const side = inside > 0.5 ? -1 : 1;
    return side * Math.max(side * mm, farMm - m[0]);
  });
  return offsetsMm.map((offsets) =>
    blurred(
      grid,
      heights.map((mm, at) => mm - offsets[vertexIn[sources[at]]]),
      0.7 * m[0],
    ),
  );
}
