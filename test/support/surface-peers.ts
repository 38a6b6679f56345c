import { spawnSync } from 'node:child_process';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Mesh } from '../../core/mesh/surface.ts';

const isInstalled = (program: string) => !spawnSync(program, ['--version']).error;

/** Other programs judge the surfaces that are written. Those checks are skipped where they are absent. */
export const hasWorkbench = isInstalled('wb_command');
export const hasGiftiTool = isInstalled('gifti_tool');
export const hasAdmesh = isInstalled('admesh');

/** What a program prints on both streams. It must succeed. */
export function printed(program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${stdout}${stderr}`);
  return stdout + stderr;
}

/** An octahedron whose faces are quartered `splits` times, with each unit vector put by `place`. */
export function globe(splits: number, place: (direction: Vec3) => number[] = (d) => d): Mesh {
  const points = [0, 1, 2, 3, 4, 5].map(
    (n) => [0, 1, 2].map((axis) => (axis === n % 3 ? (n < 3 ? 1 : -1) : 0)) as Vec3,
  );
  let faces = '012 132 342 402 105 315 435 045'.split(' ').map((face) => [...face].map(Number));
  for (let split = 0; split < splits; split++) {
    const middles = new Map<number, number>();
    const middle = (a: number, b: number) => {
      const key = Math.min(a, b) * 1e7 + Math.max(a, b);
      const sum = points[a].map((value, axis) => value + points[b][axis]);
      if (!middles.has(key))
        middles.set(key, points.push(sum.map((value) => value / Math.hypot(...sum)) as Vec3) - 1);
      return middles.get(key)!;
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return {
    points: Float32Array.from(points.flatMap((point) => place(point))),
    triangles: Uint32Array.from(faces.flat()),
  };
}
