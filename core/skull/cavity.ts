import { RankedQueue } from '../cortex/queue.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { Problem } from '../problem.ts';

/** The smallest braincase, as the radius of the ball that fits into it. */
const LEAST_RADIUS_MM = 5;
/** Of 26 directions. The foramen magnum, the orbits and a cropped scan leave some open. */
const MOST_OPEN = 8;
const RANKS = 256;
const [CAVITY, OUTSIDE] = [1, 2];

const WAYS = Array.from({ length: 27 }, (_, n) =>
  [n % 3, Math.floor(n / 3) % 3, Math.floor(n / 9)].map((c) => c - 1),
)
  .filter((way) => way.some(Boolean))
  .map((way) => way.map((c) => c / Math.hypot(...way)));

/** `gaps` holds the squared millimetres to the nearest bone, on cubic voxels. */
function isEnclosed(grid: Grid, gaps: Float32Array, [i, j, k]: number[]): boolean {
  const [[nx, ny, nz], [stepMm]] = [grid.dims, voxelSizeMm(grid)];
  let open = 0;
  for (const [dx, dy, dz] of WAYS) {
    for (let far = 0; ;) {
      const x = Math.round(i + far * dx),
        y = Math.round(j + far * dy),
        z = Math.round(k + far * dz);
      if (x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz) {
        if (++open > MOST_OPEN) return false;
        break;
      }
      const gap = Math.sqrt(gaps[x + nx * (y + ny * z)]) / stepMm;
      if (gap <= 1) break;
      far += gap - 0.5;
    }
  }
  return true;
}

/** The roomiest place that bone surrounds and that `mayBeBrain`, or -1. */
export function roomiestPlace(
  grid: Grid,
  gaps: Float32Array,
  mayBeBrain: (at: number) => boolean,
): number {
  const [nx, ny, nz] = grid.dims;
  let [middle, most] = [-1, LEAST_RADIUS_MM ** 2];
  for (let k = 0; k < nz; k += 3) {
    for (let j = 0; j < ny; j += 3) {
      for (let i = 0; i < nx; i += 3) {
        const at = i + nx * (j + ny * k);
        if (gaps[at] > most && mayBeBrain(at) && isEnclosed(grid, gaps, [i, j, k]))
          [middle, most] = [at, gaps[at]];
      }
    }
  }
  return middle;
}

/** A tube that the animal lies in can be roomier than its braincase, but holds air. */
export function middleOfBraincase(
  grid: Grid,
  gaps: Float32Array,
  isFilled: (at: number) => boolean = () => true,
): number {
  for (const mayBeBrain of [isFilled, () => true]) {
    const middle = roomiestPlace(grid, gaps, mayBeBrain);
    if (middle >= 0) return middle;
  }
  throw new Problem(
    'No braincase is found in it.',
    'Give a CT of the whole head, or set the threshold of bone.',
  );
}

/**
 * Floods from the middle and from outside the head at once, the widest ways first. So the two meet
 * where each opening of the skull is narrowest, whatever its size.
 */
export function cavityOf(
  grid: Grid,
  gaps: Float32Array,
  middle: number,
  head: Uint8Array,
): Uint8Array {
  const [[nx, ny, nz], widest] = [grid.dims, gaps[middle]];
  const [owners, queue] = [new Uint8Array(gaps.length), new RankedQueue(RANKS + 1)];
  const rankOf = (at: number): number =>
    Math.round(RANKS * Math.max(0, 1 - Math.sqrt(gaps[at] / widest)));
  const claim = (at: number, owner: number): void => {
    if (owners[at] || gaps[at] === 0) return;
    owners[at] = owner;
    queue.push(at, rankOf(at));
  };
  for (let at = 0; at < gaps.length; at++)
    if (gaps[at] > 1.5 * widest || !head[at]) owners[at] = OUTSIDE;
  owners[middle] = 0;
  const plane = nx * ny;
  for (let at = plane; at < gaps.length - plane; at++) {
    if (!owners[at] || gaps[at] === 0) continue;
    const around = owners[at - 1] & owners[at + 1] & owners[at - nx] & owners[at + nx];
    if (!(around & owners[at - plane] & owners[at + plane])) queue.push(at, rankOf(at));
  }
  claim(middle, CAVITY);
  for (let n = 0; n < 8; n++)
    claim(
      (n & 1) * (nx - 1) + ((n >> 1) & 1) * (plane - nx) + (n >> 2) * plane * (nz - 1),
      OUTSIDE,
    );
  for (let at = queue.pop(); at >= 0; at = queue.pop()) {
    const i = at % nx,
      inPlane = at % plane,
      owner = owners[at];
    if (i > 0) claim(at - 1, owner);
    if (i < nx - 1) claim(at + 1, owner);
    if (inPlane >= nx) claim(at - nx, owner);
    if (inPlane < plane - nx) claim(at + nx, owner);
    if (at >= plane) claim(at - plane, owner);
    if (at < gaps.length - plane) claim(at + plane, owner);
  }
  for (let at = 0; at < owners.length; at++) owners[at] &= CAVITY;
  return owners;
}
