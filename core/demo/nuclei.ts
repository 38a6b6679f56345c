import { paint, type Canvas } from './canvas.ts';
import { DEEP_GREY, GREY, IRON_RICH_GREY, MYELINATED_GREY } from './materials.ts';
import { REGION } from './regions.ts';
import { blend, ellipsoid, grow, intersect, subtract, tube, type Ellipsoid } from './shapes.ts';

/** The right putamen, with its axes along x, y and z. Nothing is painted over it. */
export const PUTAMEN: Ellipsoid = { centreMm: [11.5, 19.5, 16.5], radiiMm: [3.2, 8, 5.5] };

export function paintNuclei(canvas: Canvas): void {
  const caudate = blend(
    2,
    ellipsoid([5.2, 24.5, 20], [2.7, 5.5, 4]),
    tube(
      [
        [5.5, 22, 21.5],
        [6.5, 14, 22.7],
        [9.5, 5, 21.5],
      ],
      2.4,
      1,
    ),
  );
  const shell = ellipsoid([7.5, 18.5, 16.5], [9, 15, 12]);
  const claustrum = intersect(
    subtract(shell, grow(shell, -0.8)),
    ellipsoid([16, 18.5, 16.5], [5, 8, 6]),
  );
  const hippocampus = tube(
    [
      [13.5, 13, 4],
      [14.5, 6, 8],
      [12, 0, 14],
    ],
    3.2,
    1.8,
  );
  paint(canvas, ellipsoid([4.3, 9, 16], [5, 7.5, 4.6]), MYELINATED_GREY, REGION.thalamus);
  paint(canvas, ellipsoid([1.5, 17, 8.5], [3, 4, 3.5]), GREY, REGION.hypothalamus);
  paint(canvas, hippocampus, GREY, REGION.hippocampus);
  paint(canvas, ellipsoid([13.5, 19.5, 4.5], [4, 3.8, 4]), GREY, REGION.amygdala);
  paint(canvas, ellipsoid([5.2, 24.5, 14], [2.6, 3, 2.5]), GREY, REGION.accumbens);
  paint(canvas, caudate, DEEP_GREY, REGION.caudate);
  paint(canvas, claustrum, DEEP_GREY, REGION.claustrum);
  paint(canvas, ellipsoid([8.3, 17.5, 13.8], [2.8, 4.3, 3]), IRON_RICH_GREY, REGION.pallidum);
  paint(canvas, ellipsoid(PUTAMEN.centreMm, PUTAMEN.radiiMm), DEEP_GREY, REGION.putamen);
}
