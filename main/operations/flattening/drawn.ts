import { cortexIn, wallIn } from '../../../core/flattening/wall.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import type { StoredMesh } from '../../../core/mesh/stored.ts';
import type { Mesh } from '../../../core/mesh/surface.ts';
import { vertexCount, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { nearest } from '../../../core/mesh/vertices.ts';
import type { PointSet } from '../../../core/points.ts';
import { Problem } from '../../../core/problem.ts';
import { rounded } from '../../../core/wording.ts';
import type { Named } from '../ports.ts';
import { requireFitting } from './hemispheres.ts';

/** More than the cortex is thick, so that a line drawn on the pial surface can cut the white. */
const FARTHEST_MM = 5;

function verticesAt({ path, value }: Named<PointSet>, { points }: Mesh): number[] {
  return value.landmarks.map(({ worldMm }, n) => {
    const [vertex, mm] = nearest(points, worldMm);
    if (mm <= FARTHEST_MM) return vertex;
    throw new Problem(
      `${path}: Point ${n + 1} lies ${rounded(mm, 1)} mm from the surface.`,
      'Draw the cut on this hemisphere, not inflated, and check whether it is in RAS or LPS.',
    );
  });
}

/** The vertices of each cut, from files of points and from lists of numbers. */
export function drawnCuts(surface: Mesh, files: Named<PointSet>[], lines: number[][]): number[][] {
  const count = vertexCount(surface);
  const beyond = lines.flat().find((vertex) => vertex >= count);
  if (beyond === undefined) return [...files.map((file) => verticesAt(file, surface)), ...lines];
  throw new Problem(
    `A cut names vertex ${beyond}, and the surface has ${count.toLocaleString('en-US')} vertices.`,
    'Vertices are numbered from 0.',
  );
}

/** 1 at each vertex that the masks leave off the map. */
export function drawnWall(
  { surface, wall, cortex }: { surface: Named<StoredMesh> } & Masks,
  side: Side,
  lines: string[],
): Uint8Array | undefined {
  for (const mask of [wall, cortex]) if (mask) requireFitting(mask, surface, side);
  const marked = wall && wallIn(wall.value);
  if (marked?.isOfCortex)
    lines.push(`${wall?.name} marks most vertices, so the wall is what it does not call cortex.`);
  if (!cortex) return marked?.wall;
  return cortexIn(cortex.value).map((isCortex, n) => (1 - isCortex) | (marked?.wall[n] ?? 0));
}

type Masks = Record<'wall' | 'cortex', Named<VertexData> | undefined>;
