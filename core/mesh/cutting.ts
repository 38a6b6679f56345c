import { distance, perAxis, scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { dot, minus } from '../geometry/vectors.ts';
import { marchCubes, type Cut } from './marching.ts';
import { maskAround } from './mask.ts';
import { boxOfMesh } from './measures.ts';
import { placeMesh, type Mesh } from './surface.ts';
import { treeOf } from './tree.ts';

const MOST_VOXELS = 2e7;
/** Keeps vertices off the lattice's points, where several would coincide. */
const MARGIN = 0.02;
/** In steps. Round coordinates would send rays along the faces of a mesh that was itself made on a lattice. */
const OFFSET: Vec3 = [0.4142, 0.7321, 0.2361];

export interface Ball {
  centreMm: Vec3;
  radiusMm: number;
}

/**
 * What a closed mesh holds within a ball, meshed anew on a lattice: `finestMm` apart, or as much wider
 * as memory asks. Its vertices lie on the mesh or on the ball, and it never intersects itself, even
 * where the mesh does. Where the mesh is inside out, it holds nothing.
 */
export function withinBall(mesh: Mesh, { centreMm, radiusMm }: Ball, finestMm: number): Mesh {
  const [box, tree] = [boxOfMesh(mesh), treeOf(mesh)];
  const low = perAxis((a) => Math.max(box.min[a], centreMm[a] - radiusMm));
  const size = perAxis((a) => Math.max(0, Math.min(box.max[a], centreMm[a] + radiusMm) - low[a]));
  const stepMm = Math.max(finestMm, Math.cbrt((size[0] * size[1] * size[2]) / MOST_VOXELS));
  const counts = perAxis((a) => Math.ceil(size[a] / stepMm) + 1);
  const firstMm = perAxis((a) => low[a] - OFFSET[a] * stepMm);
  const { grid, inside } = maskAround(
    { dims: counts, affine: scaleAndShift([stepMm, stepMm, stepMm], firstMm) },
    { min: [0, 0, 0], max: perAxis((a) => counts[a] - 1) },
  );
  const placeOf = (...voxel: Vec3): Vec3 => perAxis((a) => firstMm[a] + (voxel[a] - 1) * stepMm);
  const offsetOf = (i: number, j: number, k: number): number =>
    i + grid.dims[0] * (j + grid.dims[1] * k);

  for (let k = 1; k <= counts[2]; k++) {
    for (let j = 1; j <= counts[1]; j++) {
      const [, y, z] = placeOf(1, j, k);
      const half = Math.sqrt(radiusMm ** 2 - distance([centreMm[0], y, z], centreMm) ** 2);
      if (!(half > 0)) continue;
      const fromMm: Vec3 = [box.min[0] - 1, y, z];
      const hits = tree.all({ fromMm, way: [1, 0, 0] });
      const columnAt = (n: number): number => {
        const x = fromMm[0] + hits[n].distanceMm;
        const held = Math.max(centreMm[0] - half, Math.min(centreMm[0] + half, x));
        return Math.max(1, Math.min(counts[0] + 1, Math.ceil((held - firstMm[0]) / stepMm) + 1));
      };
      for (let n = 0, winding = 0; n + 1 < hits.length; n++) {
        winding += hits[n].leaves ? -1 : 1;
        if (winding > 0)
          inside.fill(1, offsetOf(columnAt(n), j, k), offsetOf(columnAt(n + 1), j, k));
      }
    }
  }

  const cut: Cut = (i, j, k, axis) => {
    const startsInside = inside[offsetOf(i, j, k)] === 1;
    const fromMm = placeOf(i, j, k);
    if (!startsInside) fromMm[axis] += stepMm;
    const way = perAxis((a) => (a !== axis ? 0 : startsInside ? 1 : -1));
    const arm = minus(fromMm, centreMm);
    const toBallMm =
      Math.sqrt(Math.max(0, dot(arm, way) ** 2 - dot(arm, arm) + radiusMm ** 2)) - dot(arm, way);
    const share = Math.min(toBallMm, tree.first({ fromMm, way })?.distanceMm ?? 0) / stepMm;
    return Math.max(MARGIN, Math.min(1 - MARGIN, startsInside ? share : 1 - share));
  };
  const { points, triangles } = marchCubes({ grid, inside }, cut);
  return placeMesh({ points, triangles }, grid.affine);
}
