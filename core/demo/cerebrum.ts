import { deposit, forEachVoxel, paint, type Canvas } from './canvas.ts';
import { CSF, GREY, WHITE } from './materials.ts';
import { CEREBRUM } from './outlines.ts';
import { REGION } from './regions.ts';
import { blend, capsule, clamp, ellipsoid, softMin, tube } from './shapes.ts';
import { distanceToSulci } from './sulci.ts';

const CORTEX_MM = 2;

/** Where the hemispheres join. Its upper edge is the corpus callosum. */
const MEDIAL_WALL = ellipsoid([0, 13.5, 17], [12, 17, 9.5]);
/** Where the cerebrum meets the brainstem, and has no cortex. */
const HILUM = ellipsoid([0, 11, 9], [9, 11, 11]);

/** The borders roughly follow the lunate, lateral and central sulci. */
function lobeAt(x: number, y: number, z: number): number {
  if (y < -7 - 0.3 * Math.min(z - 12, 15)) return REGION.occipital;
  const lateralSulcus = Math.min(26, y > 14 ? 17 - 0.46 * (y - 14) : 17 + 0.75 * (14 - y));
  if (z < lateralSulcus && y < 30 && (x > 9 || y < 22)) return REGION.temporal;
  return y > 14 - 0.6 * (z - 30) || y > 19 ? REGION.frontal : REGION.parietal;
}

export function paintCerebrum(canvas: Canvas): void {
  forEachVoxel(CEREBRUM, (offset, outline, x, y, z) => {
    // The hemispheres touch in the depth, so that a midline slice shows cortex and not only CSF.
    const fissure = Math.max(x - 0.18 - 0.5 * clamp(1 + outline / 5), -MEDIAL_WALL(x, y, z));
    const sulcus = distanceToSulci(x, y, z, -outline) - 0.25;
    const depth = softMin(softMin(-outline, fissure, 1.2), sulcus, 1);
    const bare = Math.min(HILUM(x, y, z), Math.max(MEDIAL_WALL(x, y, z), x - 6));
    deposit(canvas, offset, -depth, GREY, lobeAt(x, y, z));
    deposit(canvas, offset, Math.max(-depth, Math.min(CORTEX_MM - depth, bare)), WHITE);
  });
}

export function paintVentricles(canvas: Canvas): void {
  const lateral = blend(
    1.5,
    ellipsoid([2, 23, 20.5], [1.4, 4.5, 2.8]),
    tube(
      [
        [2.2, 22, 22],
        [3, 13, 22.6],
        [6.5, 4, 21.5],
        [12.5, -1, 17.5],
      ],
      1.2,
    ),
    tube(
      [
        [12.5, -1, 17.5],
        [16.5, 4, 12],
        [16.5, 12, 7.5],
      ],
      1.2,
      0.4,
    ),
  );
  paint(canvas, lateral, CSF);
  paint(canvas, ellipsoid([0, 13, 12], [0.6, 5.5, 5]), CSF);
  paint(canvas, capsule([0, 8, 12.5], [0, 0, 8], 0.6), CSF);
  paint(
    canvas,
    blend(2, capsule([0, 0, 8], [0, -6.5, -5], 0.6), ellipsoid([0, -3.5, 1], [3.5, 1.5, 4], -20)),
    CSF,
  );
}
