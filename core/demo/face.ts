import { deposit, forEachVoxel, paint, type Canvas } from './canvas.ts';
import {
  AIR,
  FAT,
  LENS,
  MUCOSA,
  MUSCLE,
  NERVE,
  SCLERA,
  SKIN,
  FATTY_MUSCLE,
  VITREOUS,
} from './materials.ts';
import { ORBIT } from './outlines.ts';
import { blend, capsule, ellipsoid, grow, intersect, sphere, subtract, tube } from './shapes.ts';

const SKIN_MM = 1;
const FAT_MM = 1.3;

const HEAD = blend(
  7,
  ellipsoid([0, 8, 15], [37.5, 42, 32.5]),
  ellipsoid([0, 22, -4], [38, 32, 27]),
  ellipsoid([0, 33, 23], [19, 22, 16], -20),
  ellipsoid([0, -16, 19], [22, 17.5, 18]),
  capsule([0, 44, -9], [0, 60, -12.5], 22, 17.5),
  ellipsoid([12, 46, 12], [18.5, 14, 17]),
  capsule([0, -6, -5], [0, -9, -40], 26, 24),
);

export function paintFlesh(canvas: Canvas): void {
  const pinna = subtract(
    ellipsoid([37.5, -3, 5], [4.5, 9, 12], 15),
    ellipsoid([42, -1, 4], [3.5, 6.5, 9], 15),
  );
  paint(canvas, pinna, SKIN);
  forEachVoxel(
    HEAD,
    (offset, distance) => {
      deposit(canvas, offset, distance, SKIN);
      deposit(canvas, offset, distance + SKIN_MM, FAT);
      deposit(canvas, offset, distance + SKIN_MM + FAT_MM, MUSCLE);
    },
    SKIN_MM + FAT_MM,
  );
  const temporalis = ellipsoid([22, 15, 12], [10.5, 24, 24]);
  const fascia = subtract(grow(temporalis, 0.7), temporalis);
  paint(canvas, intersect(fascia, grow(HEAD, -SKIN_MM)), FATTY_MUSCLE);
  paint(canvas, ellipsoid([21, 38, -9], [3, 6, 7], 30), FATTY_MUSCLE);
  paint(canvas, ellipsoid([13, 12, -16], [2, 5, 9], 25), FATTY_MUSCLE);
  paint(canvas, ellipsoid([0, 44, -21], [9, 21, 7], 5), FATTY_MUSCLE);
}

export function paintEye(canvas: Canvas): void {
  const eye = sphere([15, 52, 9], 9);
  paint(canvas, intersect(ORBIT, grow(HEAD, -SKIN_MM)), FAT);
  paint(canvas, capsule([9, 34, 8], [7, 48, 9], 0.8, 1.3), MUSCLE);
  paint(canvas, capsule([10, 34, 8], [22.5, 47, 9], 0.8, 1.3), MUSCLE);
  paint(
    canvas,
    tube(
      [
        [14, 45, 9],
        [9, 34, 8],
        [0, 23, 5],
      ],
      1.2,
    ),
    NERVE,
  );
  paint(canvas, eye, SCLERA);
  paint(canvas, grow(eye, -0.8), VITREOUS);
  paint(canvas, ellipsoid([15, 57, 9], [3.6, 1.8, 3.6]), LENS);
}

export function paintAirways(canvas: Canvas): void {
  const nose = ellipsoid([2.8, 55, -3.5], [1.8, 15, 5.5], -15);
  const passage = tube(
    [
      [3, 78, -6],
      [2.8, 55, -6],
      [2, 34, -6],
      [0, 20, -12],
      [0, 13, -22],
      [0, 10, -36],
    ],
    1.4,
    3.2,
  );
  paint(canvas, grow(nose, 1), MUCOSA);
  paint(canvas, grow(nose, -0.5), AIR);
  paint(canvas, passage, AIR);
  paint(canvas, ellipsoid([0, 77, -17.3], [13, 5, 0.6]), AIR);
  // The ear bars' line: y = 0, z = 0.
  paint(canvas, capsule([23, 0, 0], [44, 0, 0], 1.5, 2.6), AIR);
}
