import type { Vec3 } from '../geometry/affine.ts';
import { paint, type Canvas } from './canvas.ts';
import { ARTERY, VEIN } from './materials.ts';
import { CEREBRUM } from './outlines.ts';
import { tube } from './shapes.ts';

/** Where a ray in the midline, at an angle above the anterior direction, leaves the cerebrum. */
function midlineSurface(degrees: number): Vec3 {
  const angle = (degrees * Math.PI) / 180;
  const at = (reach: number): Vec3 => [
    0,
    8 + reach * Math.cos(angle),
    22 + reach * Math.sin(angle),
  ];
  let reach = 0;
  while (CEREBRUM(...at(reach)) < -0.3) reach += 0.1;
  return at(reach);
}

export function paintVessels(canvas: Canvas): void {
  const sagittalSinus = Array.from({ length: 22 }, (_, n) => midlineSurface(15 + 8 * n));
  const basilar: Vec3[] = [
    [2.5, -2, -14],
    [0, 7, -7.5],
    [0, 10.8, -2],
    [0, 11, 3],
  ];
  const carotid: Vec3[] = [
    [14, 6, -35],
    [12, 9, -12],
    [5.5, 17, -3],
    [5, 21, 4.5],
  ];
  const middleCerebral: Vec3[] = [
    [5, 21, 4.5],
    [10, 27, 8.5],
    [17, 27, 11],
    [20, 20, 14.5],
  ];
  const anteriorCerebral: Vec3[] = [
    [5, 21, 4.5],
    [0, 27, 9.5],
    [0, 31.5, 17],
    [0, 28, 23.5],
    [0, 20, 26.8],
    [0, 10, 27.2],
  ];
  paint(canvas, tube(sagittalSinus, 0.7, 1.3), VEIN);
  paint(canvas, tube(basilar, 0.7), ARTERY);
  paint(canvas, tube(carotid, 1.3, 0.9), ARTERY);
  paint(canvas, tube(middleCerebral, 0.7, 0.45), ARTERY);
  paint(canvas, tube(anteriorCerebral, 0.6, 0.45), ARTERY);
}
