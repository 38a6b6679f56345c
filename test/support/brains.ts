import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { crossingTriangles } from '../../core/mesh/crossings.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { ORDERS, storedAs } from './grids.ts';
import { drawn } from './tools.ts';

export const [BALL_X, WHITE_MM, PIAL_MM] = [6.8, 4.5, 6.3];
export const SULCUS = { halfWidthMm: 1.4, floorMm: 1 };

export const phantomGrid = (order = ORDERS[0], mm = 0.5) =>
  storedAs(
    order,
    [30 / mm, 16 / mm, 16 / mm],
    [mm, mm, mm],
    [-15 + mm / 2, -8 + mm / 2, -8 + mm / 2],
  );

export const fromBall = ([x, y, z]: Vec3) => Math.hypot(Math.abs(x) - BALL_X, y, z);

/** Two balls of white matter in shells of cortex, with a ventricle each and a commissure between them. */
export function ballsAt(mm: Vec3) {
  const radius = fromBall(mm);
  if (radius < 1.5) return 1;
  if (radius < WHITE_MM || (Math.abs(mm[0]) < BALL_X && Math.hypot(mm[1], mm[2]) < 2.5)) return 3;
  return radius < PIAL_MM ? 2 : radius < PIAL_MM + 1 ? 1 : 0;
}

/** The same, with a sulcus whose banks touch across the top of the left ball. */
export function foldedAt(mm: Vec3) {
  const [x, y, z] = mm;
  const isSulcus = x < -4 && Math.abs(y) < SULCUS.halfWidthMm && z > SULCUS.floorMm;
  return fromBall(mm) < WHITE_MM ? (isSulcus ? 2 : 3) : ballsAt(mm);
}

export const phantom = (classAt: (mm: Vec3) => number, grid: Grid = phantomGrid()) =>
  drawn(grid, classAt);

/** How many triangles of some meshes pass through any other. */
export function crossingsOf(...meshes: Mesh[]) {
  const firsts = meshes.map((_, n) =>
    meshes.slice(0, n).reduce((sum, m) => sum + m.points.length / 3, 0),
  );
  return crossingTriangles({
    points: Float32Array.from(meshes.flatMap(({ points }) => [...points])),
    triangles: Uint32Array.from(
      meshes.flatMap(({ triangles }, n) => Array.from(triangles, (v) => v + firsts[n])),
    ),
  }).length;
}

/** By the solid angle that a closed mesh fills. */
export function encloses({ points, triangles }: Mesh, mm: Vec3) {
  const dot = (u: number[], v: number[]) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  let angle = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((n) => {
      const way = mm.map((value, axis) => points[3 * triangles[at + n] + axis] - value);
      return way.map((value) => value / Math.sqrt(dot(way, way)));
    });
    const across = [
      b[1] * c[2] - b[2] * c[1],
      b[2] * c[0] - b[0] * c[2],
      b[0] * c[1] - b[1] * c[0],
    ];
    angle += 2 * Math.atan2(dot(a, across), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return angle > 2 * Math.PI;
}
