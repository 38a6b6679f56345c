import type { Vec3 } from '../geometry/affine.ts';
import type { Mesh } from './surface.ts';

export type Metadata = [name: string, value: string][];

/** What a GIFTI file said of itself, of its points and of its triangles. */
export interface GiftiNotes {
  file: Metadata;
  points: Metadata;
  triangles: Metadata;
  systems: { dataSpace: string; transformedSpace: string; matrix: number[] }[];
}

/** A mesh as it came from a file. */
export interface StoredMesh extends Mesh {
  gifti?: GiftiNotes;
  warnings?: string[];
}

/** What FreeSurfer records of the volume that a surface was made on. */
const OF_THE_OLD_SPACE = /^(VolGeom|SurfaceCenter)/;

/** A mapping that mirrors would turn the faces inwards, so they are then wound the other way. */
export function moveMesh(
  mesh: StoredMesh,
  move: (worldMm: Vec3) => Vec3,
  mirrors: boolean,
): StoredMesh {
  const [from, points] = [mesh.points, new Float32Array(mesh.points.length)];
  for (let n = 0; n < points.length; n += 3)
    points.set(move([from[n], from[n + 1], from[n + 2]]), n);
  const triangles = mirrors
    ? mesh.triangles.map((_, n, all) => all[n + [0, 1, -1][n % 3]])
    : mesh.triangles;
  const gifti = mesh.gifti && {
    ...mesh.gifti,
    points: mesh.gifti.points.filter(([name]) => !OF_THE_OLD_SPACE.test(name)),
    systems: [],
  };
  return { points, triangles, gifti };
}
