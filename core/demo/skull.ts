import { deposit, forEachVoxel, paint, type Canvas } from './canvas.ts';
import { BONE, CSF, MARROW, TOOTH } from './materials.ts';
import { CRANIAL_CAVITY, ORBIT } from './outlines.ts';
import { blend, capsule, clamp, ellipsoid, grow, intersect, tube, union } from './shapes.ts';
import type { Shape } from './shapes.ts';

export const CSF_MM = 0.9;
const COMPACT_BONE_MM = 1.1;

/** Thin under the temporal muscle, thicker at the vertex and thickest at the occiput. */
function vaultThickness(x: number, y: number): number {
  return 1.4 + 1.3 * clamp(1 - x / 24) + 1.2 * clamp((-y - 15) / 12);
}

export const VAULT: Shape = (x, y, z) => CRANIAL_CAVITY(x, y, z) - CSF_MM - vaultThickness(x, y);

function paintBone(canvas: Canvas, shape: Shape): void {
  forEachVoxel(
    shape,
    (offset, distance) => {
      deposit(canvas, offset, distance, BONE);
      deposit(canvas, offset, distance + COMPACT_BONE_MM, MARROW);
    },
    COMPACT_BONE_MM,
  );
}

function paintTeeth(canvas: Canvas): void {
  for (let n = 0; n < 8; n++) {
    const y = 41 + 4.3 * n;
    const x = 12.5 - 10 * (n / 7) ** 3.5;
    paint(canvas, capsule([x, y, -15], [x, y - 0.5, -10], 1.9, 1), TOOTH);
    paint(canvas, capsule([x, y - 1, -19.3], [x - 0.5, y - 2, -23], 1.8, 1), TOOTH);
  }
}

export function paintSkull(canvas: Canvas): void {
  const brow = tube(
    [
      [0, 52, 21],
      [13, 53, 22],
      [24, 48, 17],
    ],
    3,
    2.3,
  );
  const socket = intersect(grow(ORBIT, 1.4), (_x, y) => y - 54);
  const maxilla = intersect(capsule([0, 44, -3], [0, 62, -9], 15, 11.5), (_x, _y, z) => -13 - z);
  const cheek = tube(
    [
      [19, 48, -2],
      [29, 36, 1],
      [33, 22, 1],
      [28, 7, 3],
    ],
    2.8,
    1.5,
  );
  const base = union(
    capsule([0, 3, -12], [0, 36, 4], 2.5, 4),
    capsule([10, 7, -4], [25, -1, 1], 4, 6),
  );
  const jaw = blend(
    3,
    tube(
      [
        [1, 66, -24],
        [10, 56, -25],
        [14, 40, -25],
        [20, 24, -23],
      ],
      3.6,
    ),
    ellipsoid([21.5, 21, -15], [2.2, 9, 12], 20),
    capsule([22, 17, -10], [24, 11, -4.5], 2),
  );
  const foramen: Shape = (x, y, z) =>
    Math.max(VAULT(x, y, z), -15 - z + 0.3 * (y + 8) * Number(y < -8));
  paintBone(canvas, blend(2, foramen, base, brow, socket, maxilla, cheek));
  paintBone(canvas, jaw);
  for (const z of [-21, -28, -35]) {
    paintBone(canvas, ellipsoid([0, -11.5 + (z + 21) / 3, z], [9, 9, 3.1], -15));
  }
  paintTeeth(canvas);
}

export function paintCranialCavity(canvas: Canvas): void {
  paint(canvas, grow(CRANIAL_CAVITY, CSF_MM), CSF);
}
