import { column } from '../geometry/affine.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import type { Mask } from '../mesh/mask.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import type { VertexLists } from '../mesh/topology.ts';
import { gapsMm } from '../mesh/vertices.ts';

/** Neighbours that differ by more than this do so by anatomy, not by noise. */
const NOISE_MM = 0.25;

/** Each round gives a vertex the mean of itself and its like neighbours, so grooves and rims stay. */
export function evenThickness(
  thicknessMm: Float32Array,
  { starts, items }: VertexLists,
  rounds: number,
): void {
  const from = new Float32Array(thicknessMm.length);
  for (let round = 0; round < rounds; round++) {
    from.set(thicknessMm);
    for (let v = 0; v < from.length; v++) {
      let sum = 0;
      for (let n = starts[v]; n < starts[v + 1]; n++) {
        const stepMm = from[items[n]] - from[v];
        if (Math.abs(stepMm) < NOISE_MM) sum += stepMm;
      }
      thicknessMm[v] += sum / (1 + starts[v + 1] - starts[v]);
    }
  }
}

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
