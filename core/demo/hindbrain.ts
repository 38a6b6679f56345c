import { deposit, forEachVoxel, paint, type Canvas } from './canvas.ts';
import { DEEP_GREY, GREY, IRON_RICH_GREY, WHITE } from './materials.ts';
import { BRAINSTEM, CEREBELLUM } from './outlines.ts';
import { REGION } from './regions.ts';
import { capsule, ellipsoid, sphere, union } from './shapes.ts';

const LOBULES_PER_TURN = 11;

/** Lobules fan out from the fourth ventricle, each with a blade of white matter and rippled folia. */
export function paintCerebellum(canvas: Canvas): void {
  const core = ellipsoid([4, -8.5, 3], [11, 4.5, 3]);
  forEachVoxel(CEREBELLUM, (offset, outline, x, y, z) => {
    const up = z - 4 + 0.008 * x * x;
    const radius = Math.sqrt((y + 8) ** 2 + up ** 2);
    const angle = Math.atan2(up, -8 - y);
    const bend =
      0.4 * Math.sin(3 * angle + 1) + 0.25 * Math.sin(0.5 * radius + 2 * angle) + 0.05 * x;
    const phase = (angle / (2 * Math.PI)) * LOBULES_PER_TURN + bend;
    const width = (2 * Math.PI * radius) / LOBULES_PER_TURN;
    const toBlade = Math.abs(phase - Math.round(phase)) * width;
    const toCore = core(x, y, z);
    const fissure = Math.min(toBlade - width / 2, toCore - 1.5);
    const blade = Math.max(
      toBlade - 0.05 * width * (1.4 + Math.sin(3.6 * radius + 4 * angle)),
      outline + 1.1,
    );
    const region = x < 4 ? REGION.vermis : REGION.cerebellarHemisphere;
    deposit(canvas, offset, Math.max(outline, fissure), GREY, region);
    deposit(canvas, offset, Math.min(blade, toCore), WHITE);
  });
  paint(canvas, capsule([4, 3, -1], [8, -7, 2.5], 2.6), WHITE);
  paint(canvas, ellipsoid([7, -9, 3], [2.6, 2.2, 1.5]), IRON_RICH_GREY, REGION.cerebellarNuclei);
}

function brainstemPartAt(y: number, z: number): number {
  const height = z + 0.3 * y;
  if (height > 5.5) return REGION.tegmentum;
  if (height > -5.5) return REGION.pons;
  return height > -19 ? REGION.medulla : 0;
}

export function paintBrainstem(canvas: Canvas): void {
  forEachVoxel(BRAINSTEM, (offset, outline, _x, y, z) => {
    deposit(canvas, offset, Math.max(outline, z - 13.5), WHITE, brainstemPartAt(y, z));
  });
  const colliculi = union(sphere([2.6, 0.5, 13], 2.3), sphere([2.6, -1, 10], 1.7));
  paint(canvas, colliculi, DEEP_GREY, REGION.tectum);
  paint(canvas, ellipsoid([4, 9.5, 7.5], [1.8, 3, 1.3], 25), IRON_RICH_GREY, REGION.nigra);
}
