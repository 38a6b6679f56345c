import { column } from '../geometry/affine.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import type { Mask } from '../mesh/mask.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { gapsMm } from '../mesh/vertices.ts';

/**
 * The shortest way from each outer vertex to the inner surface, or the way along its normal through
 * the `solid` that it bounds, if that is shorter. The solid's voxels are upright cubes.
 */
export function thicknessAt(outer: Mesh, inner: Mesh, { grid, inside }: Mask): Float32Array {
  const [{ points }, normals] = [outer, vertexNormals(outer)];
  const [[stepMm], firstMm, [nx, ny, nz]] = [voxelSizeMm(grid), column(grid.affine, 3), grid.dims];
  function isInside(at: number, depthMm: number): boolean {
    const index = (c: number): number =>
      Math.round((points[at + c] - depthMm * normals[at + c] - firstMm[c]) / stepMm);
    const i = index(0),
      j = index(1),
      k = index(2);
    return (
      i >= 0 &&
      j >= 0 &&
      k >= 0 &&
      i < nx &&
      j < ny &&
      k < nz &&
      inside[i + nx * (j + ny * k)] === 1
    );
  }
  return gapsMm(points, inner.points).map((acrossMm, v) => {
    let depthMm = 1.25 * stepMm;
    while (depthMm < acrossMm && isInside(3 * v, depthMm)) depthMm += stepMm / 2;
    return depthMm < acrossMm ? depthMm - stepMm / 4 : acrossMm;
  });
}
