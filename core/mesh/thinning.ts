import type { Mesh } from './surface.ts';
import { neighboursOf } from './topology.ts';

/** A few of a mesh's vertices, and triangles that number them in that order. */
export interface Thinned {
  kept: Uint32Array;
  triangles: Uint32Array;
}

/** Each kept vertex stands for its neighbours, which leaves about a fifth of the triangles. */
function thinOnce({ kept, triangles }: Thinned): Thinned {
  const { starts, items } = neighboursOf({ points: new Float32Array(3 * kept.length), triangles });
  const [owners, fewer] = [new Int32Array(kept.length).fill(-1), [] as number[]];
  for (let v = 0; v < kept.length; v++) {
    if (owners[v] >= 0) continue;
    owners[v] = fewer.push(kept[v]) - 1;
    for (let n = starts[v]; n < starts[v + 1]; n++)
      if (owners[items[n]] < 0) owners[items[n]] = owners[v];
  }
  const joined = new Uint32Array(triangles.length);
  let end = 0;
  for (let n = 0; n < triangles.length; n += 3) {
    const a = owners[triangles[n]],
      b = owners[triangles[n + 1]],
      c = owners[triangles[n + 2]];
    if (a === b || b === c || c === a) continue;
    joined[end++] = a;
    joined[end++] = b;
    joined[end++] = c;
  }
  return { kept: Uint32Array.from(fewer), triangles: joined.slice(0, end) };
}

/**
 * A stand-in that is quick to draw. It goes by the edges alone, so the banks of a sulcus stay apart
 * and one thinning serves every shape of a surface.
 */
export function thinned({ points, triangles }: Mesh, mostTriangles: number): Thinned {
  let mesh: Thinned = { kept: new Uint32Array(points.length / 3).map((_, n) => n), triangles };
  while (mesh.triangles.length > 3 * mostTriangles) mesh = thinOnce(mesh);
  return mesh;
}
