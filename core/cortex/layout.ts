import { vec3 } from 'gl-matrix';
import { blend, capsule, ellipsoid, tube, union, type Shape } from '../demo/shapes.ts';
import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { rightOf, type Midplane } from './midplane.ts';

// Where the parts lie in the right half of an average macaque's brain, in stereotaxic millimetres.

const STRIATUM = blend(
  2,
  ellipsoid([10.5, 18.5, 17.5], [4.5, 8, 5.5]),
  ellipsoid([5.5, 22.5, 18.5], [3.5, 5, 6]),
  capsule([13.5, 11, 14], [12.5, 18, 14], 2.2),
);

const PARTS = {
  striatum: STRIATUM,
  /** The thalamus, the basal ganglia and the ventricles between them. */
  nuclei: blend(3, STRIATUM, ellipsoid([2, 13, 17.8], [10.5, 10.5, 6.2])),
  /** Well within the brainstem, the cerebellum and the optic chiasm. */
  hindbrain: union(
    ellipsoid([0, 6.5, 6.5], [7, 8, 6]),
    capsule([0, 5, 2], [0, -8, -8], 6),
    ellipsoid([0, -9, 3], [12, 7, 5.5]),
    ellipsoid([0, 1, 12], [5, 4, 3.5]),
    ellipsoid([0, 21, 8.5], [4, 4, 2]),
  ),
  /** The hippocampus, the amygdala and the floor of the forebrain: grey, but no neocortex. */
  hilum: union(
    tube(
      [
        [10.5, 18.5, 7.8],
        [13, 12, 8.2],
        [13.5, 6, 10.5],
        [11.5, 2, 15],
      ],
      4.6,
      3.5,
    ),
    ellipsoid([0, 12.5, 13], [13, 12, 9]),
  ),
};

/** The cerebrum's reach: to the side, from back to front, and from the temporal lobe to the top. */
const USUAL = { side: 28, back: -24, front: 41.5, bottom: -2, top: 36.5 };
/** How much the line from the occipital to the frontal pole rises, in radians. */
const USUAL_PITCH = 0.235;
const POLE_SHARE = 0.02;
const STRAY_SHARE = 0.002;

export interface Layout {
  /** How far the nose is raised from the stereotaxic pose. */
  pitchDegrees: number;
  /** 1 at the voxels in a part, or within a margin of it. */
  maskOf(part: keyof typeof PARTS, marginMm?: number): Uint8Array;
}

function extent(values: number[]): [number, number] {
  const [sorted, skipped] = [
    Float64Array.from(values).sort(),
    Math.floor(STRAY_SHARE * values.length),
  ];
  return [sorted[skipped], sorted[values.length - 1 - skipped]];
}

/** A row is stepped through in strides that its distance from the border allows. */
function painted(grid: Grid, shape: Shape, steepest: number): Uint8Array {
  const [[nx], m, mask] = [grid.dims, grid.affine, new Uint8Array(voxelCount(grid))];
  for (let start = 0; start < mask.length; start += nx) {
    const [, j, k] = voxelOfOffset(grid, start);
    for (let i = 0; i < nx;) {
      const gap = shape(m[12] + m[0] * i, m[13] + m[0] * j, m[14] + m[0] * k);
      const end = Math.min(nx, i + 1 + (Math.floor(Math.abs(gap) / steepest / m[0] / 2) || 0));
      if (gap < 0) mask.fill(1, start + i, start + end);
      i = end;
    }
  }
  return mask;
}

const along = (p: Vec3, way: Vec3): number => p[0] * way[0] + p[1] * way[1] + p[2] * way[2];

/** The usual parts, turned and stretched onto this brain. The brainstem, cut at any length, has no say. */
export function layoutOf(grid: Grid, samples: Vec3[], plane: Midplane): Layout {
  const aside = (p: Vec3): number => Math.abs(rightOf(plane, ...p));
  const [, side] = extent(samples.map(aside));
  const beyond = (share: number): Vec3[] => samples.filter((p) => aside(p) >= share * side);
  const [level, upright]: Vec3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  vec3.normalize(level, vec3.cross(level, [0, 0, 1], plane.normal));
  vec3.cross(upright, plane.normal, level);
  const pitched = (angle: number): Vec3 =>
    perAxis((a) => Math.cos(angle) * level[a] + Math.sin(angle) * upright[a]);

  const lateral = beyond(0.18);
  let pitch = USUAL_PITCH;
  for (let round = 0; round < 8; round++) {
    const [way, count] = [pitched(pitch), Math.ceil(POLE_SHARE * lateral.length)];
    lateral.sort((p, q) => along(p, way) - along(q, way));
    const [rear, fore] = [lateral.slice(0, count), lateral.slice(-count)];
    const poles = perAxis((a) => fore.reduce((sum, p, n) => sum + p[a] - rear[n][a], 0));
    pitch = Math.atan2(along(poles, upright), along(poles, level));
  }
  const [forward, up] = [0, Math.PI / 2].map((turn) => pitched(pitch - USUAL_PITCH + turn));
  const [back, front] = extent(lateral.map((p) => along(p, forward)));
  const [bottom] = extent(beyond(0.5).map((p) => along(p, up)));
  const [, top] = extent(lateral.map((p) => along(p, up)));
  const [wide, long] = [USUAL.side / side, (USUAL.front - USUAL.back) / (front - back)];
  const high = (USUAL.top - USUAL.bottom) / (top - bottom);
  const maskOf: Layout['maskOf'] = (part, marginMm = 0) =>
    painted(
      grid,
      (x, y, z) =>
        PARTS[part](
          wide * Math.abs(rightOf(plane, x, y, z)),
          USUAL.back + long * (x * forward[0] + y * forward[1] + z * forward[2] - back),
          USUAL.bottom + high * (x * up[0] + y * up[1] + z * up[2] - bottom),
        ) - marginMm,
      Math.max(wide, long, high),
    );
  return { pitchDegrees: ((pitch - USUAL_PITCH) * 180) / Math.PI, maskOf };
}
