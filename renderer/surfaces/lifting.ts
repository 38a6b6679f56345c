import { vertexNormals } from '../../core/mesh/normals.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { remembered } from '../../core/remembered.ts';

const LIFT_MM = 0.06;

/** A mesh's points just outside it, so that lines on it are not half hidden by it. */
export const lifted = remembered((mesh: Mesh) =>
  vertexNormals(mesh).map((way, n) => mesh.points[n] + LIFT_MM * way),
);
