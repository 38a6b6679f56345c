import { clamp } from './shapes.ts';

type Point = [number, number];

/** A sheet that runs into the brain from a course drawn on the surface. */
interface Sulcus {
  /** Seen from the side, the course is in (y, z) and the span in x. From above: (x, y), and z. */
  view: 'side' | 'above';
  course: Point[];
  span: [number, number];
  depthMm: number;
}

function sulcus(view: Sulcus['view'], span: Point, depthMm: number, ...course: Point[]): Sulcus {
  return { view, course, span, depthMm };
}

const SULCI: Record<string, Sulcus> = {
  lateral: sulcus('side', [20, 40], 12, [27, 11], [14, 17], [2, 26]),
  lateralStem: sulcus('side', [11, 40], 12, [31, 9], [25, 11.5]),
  superiorTemporal: sulcus('side', [19, 40], 8, [21, 3.5], [7, 12], [-3, 22], [-6, 31]),
  central: sulcus('side', [5, 40], 7, [19, 24], [14, 30], [8, 41]),
  arcuate: sulcus('side', [8, 40], 6, [29, 20], [25.5, 28], [31, 37]),
  principal: sulcus('side', [10, 40], 5, [44, 23], [33, 26.5]),
  lunate: sulcus('side', [0, 40], 8, [-9, 19], [-13, 27], [-11, 39]),
  inferiorOccipital: sulcus('side', [19, 40], 5, [-17, 15], [-8, 12.5], [-3, 13.5]),
  cingulate: sulcus('side', [0, 5.5], 20, [39, 26], [27, 31], [10, 32.5], [0, 32], [-4, 38]),
  calcarine: sulcus('side', [0, 9], 20, [-23, 22], [-13, 22.5], [-5, 20]),
  intraparietal: sulcus('above', [27, 50], 8, [20, 8], [12, 1], [7, -8]),
  occipitotemporal: sulcus('above', [-5, 9], 3.5, [18, 17], [19.5, 6], [18, -3]),
  orbital: sulcus('above', [10, 21], 3, [9, 32], [7, 42]),
  insular: sulcus('above', [13.5, 21], 20, [19, 23], [20.3, 16], [20.3, 9]),
};
const SHEETS = Object.values(SULCI);

/** Nothing farther from a sulcus than this is cortex. */
const REACH_MM = 3.5;

function squaredDistanceToCourse(course: readonly Point[], u: number, v: number): number {
  let least = Infinity;
  for (let n = 1; n < course.length; n++) {
    const du = course[n][0] - course[n - 1][0];
    const dv = course[n][1] - course[n - 1][1];
    const pu = u - course[n - 1][0];
    const pv = v - course[n - 1][1];
    const t = clamp((pu * du + pv * dv) / (du * du + dv * dv));
    least = Math.min(least, (pu - t * du) ** 2 + (pv - t * dv) ** 2);
  }
  return least;
}

/** `depth` is how far the point lies below the unfolded surface. */
export function distanceToSulci(x: number, y: number, z: number, depth: number): number {
  // Bending space keeps the sheets from being flat.
  const bentY = y + 0.9 * Math.sin(0.42 * x + 0.25 * z);
  const bentZ = z + 0.8 * Math.sin(0.4 * x + 0.3 * y);
  let least = REACH_MM ** 2;
  for (const { view, course, span, depthMm } of SHEETS) {
    const side = view === 'side';
    const along = side ? x : z;
    const beyond = Math.max(0, span[0] - along, along - span[1], depth - depthMm) ** 2;
    if (beyond >= least) continue;
    const across = squaredDistanceToCourse(course, side ? bentY : x, side ? bentZ : bentY);
    least = Math.min(least, beyond + across);
  }
  return Math.sqrt(least);
}
