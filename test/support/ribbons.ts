import { compose, fromRows, scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { newHeader } from '../../core/volume.ts';
import type { Shares } from '../../main/segmentation/morphometry/ribbon.ts';

/** Millimetres above the white matter, which is negative within it. */
export type Height = (x: number, y: number, z: number) => number;

export const flat: Height = (_x, _y, z) => z + 1.13;
export const ball =
  (radiusMm: number): Height =>
  (x, y, z) =>
    Math.sqrt(x * x + y * y + z * z) - radiusMm;

/** Round blades of white matter, 2 mm wide, with round sulci between them whose banks are `gapMm` apart. */
export function folded(thicknessMm: number, gapMm: number): Height {
  const half = thicknessMm + gapMm / 2;
  const [period, top, bottom] = [2 * half + 2, 2.5, -2];
  return (x, _y, z) => {
    const aside = Math.abs(x - 0.1 - period * Math.round((x - 0.1) / period));
    if (z > top) return Math.hypot(period / 2 - aside, z - top) - 1;
    return half - Math.hypot(aside, Math.min(0, z - bottom));
  };
}

/** A cube around the origin, turned about two axes. */
export function cube(sideMm: number, sizeMm: Vec3, turn = 0): Grid {
  const [c, s] = [Math.cos(turn), Math.sin(turn)];
  const dims = sizeMm.map((mm) => Math.round(sideMm / mm)) as Vec3;
  const corner = sizeMm.map((mm, a) => (-mm * (dims[a] - 1)) / 2) as Vec3;
  const turned = fromRows([
    [c, -s * c, s * s, 0],
    [s, c * c, -c * s, 0],
    [0, s, c, 0],
  ]);
  return { dims, affine: compose(turned, scaleAndShift(sizeMm, corner)) };
}

export function centreOf(
  { dims: [nx, ny], affine: m }: Grid,
  at: number,
  [u, v, w] = [0, 0, 0],
): Vec3 {
  const [i, j, k] = [(at % nx) + u, (Math.floor(at / nx) % ny) + v, Math.floor(at / nx / ny) + w];
  return [
    m[0] * i + m[4] * j + m[8] * k + m[12],
    m[1] * i + m[5] * j + m[9] * k + m[13],
    m[2] * i + m[6] * j + m[10] * k + m[14],
  ];
}

/** Points of a lattice in a voxel, no two of them level on any axis. */
const WITHIN = Array.from({ length: 19 }, (_, n) =>
  [1, 7, 11].map((stride) => (((n * stride + 9) % 19) - 9) / 19),
) as Vec3[];

/** Cortex of one thickness, as partial volumes or as hard classes. */
export function ribbon(
  grid: Grid,
  height: Height,
  thicknessMm: number | Height,
  kind: 'soft' | 'hard',
): Shares {
  const [grey, white] = [0, 1].map(() => new Float32Array(voxelCount(grid)));
  const topAt = typeof thicknessMm === 'number' ? (): number => thicknessMm : thicknessMm;
  for (let at = 0; at < grey.length; at++) {
    const centre = centreOf(grid, at);
    const own = height(...centre);
    const isMixed =
      kind === 'soft' && Math.min(Math.abs(own), Math.abs(own - topAt(...centre))) < 0.8;
    const points = isMixed ? WITHIN.map((shift) => centreOf(grid, at, shift)) : [centre];
    for (const point of points) {
      const mm = height(...point);
      if (mm <= topAt(...point)) (mm < 0 ? white : grey)[at] += 1 / points.length;
    }
  }
  return { grid, header: newHeader(grid), grey, white };
}
