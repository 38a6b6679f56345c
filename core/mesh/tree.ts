import { BufferAttribute, BufferGeometry, DoubleSide, Ray as ThreeRay, Vector3 } from 'three';
import { Triangle, type Intersection } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { dot } from '../geometry/vectors.ts';
import { remembered } from '../remembered.ts';
import type { Hit, Ray } from './ray.ts';
import type { Mesh } from './surface.ts';

/** A ray through an edge meets both of its triangles, at the same distance to within this. */
const SAME_MM = 1e-7;

export interface Nearest extends Pick<Hit, 'distanceMm' | 'vertices' | 'shares'> {
  atMm: Vec3;
}

/** For the many questions that are asked of one mesh. */
export interface MeshTree {
  first: (ray: Ray) => Hit | null;
  /** Nearest first. */
  all: (ray: Ray) => Hit[];
  nearest: (worldMm: Vec3) => Nearest | null;
}

function buildTree({ points, triangles }: Mesh): MeshTree {
  // The tree reorders its triangles.
  const order = triangles.slice();
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(points, 3))
    .setIndex(new BufferAttribute(order, 1));
  const [tree, face, scratch] = [new MeshBVH(geometry), new Triangle(), new Vector3()];
  const rayOf = ({ fromMm, way }: Ray): ThreeRay =>
    new ThreeRay(new Vector3(...fromMm), new Vector3(...way));

  function placeOf(triangle: number, point: Vector3): Pick<Hit, 'vertices' | 'shares'> {
    const vertices = perAxis((corner) => order[3 * triangle + corner]);
    [face.a, face.b, face.c].forEach((corner, n) => corner.fromArray(points, 3 * vertices[n]));
    return { vertices, shares: face.getBarycoord(point, scratch)?.toArray() ?? [1, 0, 0] };
  }

  function hitOf({ distance, faceIndex, point }: Intersection, { way }: Ray): Hit {
    const place = placeOf(faceIndex ?? 0, point);
    const leaves = dot(face.getNormal(scratch).toArray(), way) > 0;
    return { ...place, distanceMm: distance, leaves };
  }

  return {
    first(ray) {
      const found = tree.raycastFirst(rayOf(ray), DoubleSide);
      return found && hitOf(found, ray);
    },
    all: (ray) =>
      tree
        .raycast(rayOf(ray), DoubleSide)
        .map((found) => hitOf(found, ray))
        .sort((a, b) => a.distanceMm - b.distanceMm)
        .filter(
          ({ distanceMm, leaves }, n, hits) =>
            !n || distanceMm - hits[n - 1].distanceMm > SAME_MM || leaves !== hits[n - 1].leaves,
        ),
    nearest(worldMm) {
      const found = tree.closestPointToPoint(new Vector3(...worldMm));
      if (!found) return null;
      const { point, distance, faceIndex } = found;
      return { ...placeOf(faceIndex, point), atMm: point.toArray(), distanceMm: distance };
    },
  };
}

export const treeOf = remembered(buildTree);

/** A value that is given at the vertices, at a place between them. */
export function valueAt(
  values: ArrayLike<number>,
  { vertices, shares }: Pick<Hit, 'vertices' | 'shares'>,
): number {
  return vertices.reduce((sum, vertex, n) => sum + shares[n] * values[vertex], 0);
}
