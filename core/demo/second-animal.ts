import { perAxis, scaleAndShift, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { poseFrom } from '../transform/pose.ts';
import type { Mapping, Warp } from '../transform/transform.ts';

const MIDDLE_MM: Vec3 = [0, 20, 8];
const BULGE_MM = 1.5;
const WAVE_MM = 48;

function cubeAround(centreMm: Vec3, count: number, voxelMm: number): Grid {
  const firstMm = perAxis((axis) => centreMm[axis] - ((count - 1) * voxelMm) / 2);
  return {
    dims: [count, count, count],
    affine: scaleAndShift([voxelMm, voxelMm, voxelMm], firstMm),
  };
}

/** Each coordinate waves with the other two, far too gently to fold. */
function bulges(): Warp {
  const grid = cubeAround(MIDDLE_MM, 48, 3);
  const size = voxelCount(grid);
  const shiftsMm = new Float32Array(3 * size).map((_, n) => {
    const axis = Math.floor(n / size);
    const point = transformPoint(grid.affine, voxelOfOffset(grid, n % size));
    const [a, b] = [1, 2].map((next) => (2 * Math.PI * point[(axis + next) % 3]) / WAVE_MM);
    return BULGE_MM * Math.sin(a + axis) * Math.cos(0.7 * b);
  });
  return { grid, shiftsMm };
}

/** Another made-up animal: the demo head turned, shifted and bent, on a grid of its own. */
export function secondAnimal(): { grid: Grid; toDemo: Mapping } {
  const shiftMm: Vec3 = [-5, 6, -4];
  const pose = poseFrom({ shiftMm, turnDegrees: [22, -8, 12] }, MIDDLE_MM);
  return { grid: cubeAround([4, 14, 12], 192, 0.6), toDemo: [pose, bulges()] };
}

/** Makes an image brighter towards its last slice, as a surface coil does. */
export function shade(data: Int16Array, { dims }: Grid): void {
  const section = dims[0] * dims[1];
  for (let at = 0; at < data.length; at++) data[at] *= 0.6 + (0.7 * at) / section / dims[2];
}
