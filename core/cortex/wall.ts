import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf, vertexAreasMm2, type VertexLists } from '../mesh/topology.ts';
import { deform } from './deforming.ts';
import type { Field } from './lattice.ts';
import { smoothedValues } from './smoothing.ts';

const LOOK_MM = 0.6;
const OUTLINE_ROUNDS = 20;
const SMALLEST_WALL_MM2 = 3;
const SMOOTHING_STEPS = 7;

function largestPatch(chosen: Uint8Array, { starts, items }: VertexLists): Uint8Array {
  const [left, patch] = [chosen.slice(), new Uint8Array(chosen.length)];
  let largest: number[] = [];
  for (let first = left.indexOf(1); first >= 0; first = left.indexOf(1, first)) {
    const found = [first];
    left[first] = 0;
    for (const v of found) {
      for (let n = starts[v]; n < starts[v + 1]; n++) {
        if (left[items[n]]) found.push(items[n]);
        left[items[n]] = 0;
      }
    }
    if (found.length > largest.length) largest = found;
  }
  for (const v of largest) patch[v] = 1;
  return patch;
}

/** 1 at the vertices of the one patch, without holes, on which no cortex lies. */
export function medialWall(white: Mesh, cortex: Field): Uint8Array {
  const [{ points: p }, normals, neighbours] = [white, vertexNormals(white), neighboursOf(white)];
  const covered = new Float32Array(p.length / 3).map((_, v) => {
    const [x, y, z] = [3 * v, 3 * v + 1, 3 * v + 2].map((n) => p[n] + LOOK_MM * normals[n]);
    return cortex(x, y, z);
  });
  const bare = Uint8Array.from(
    smoothedValues(covered, neighbours, OUTLINE_ROUNDS),
    (share) => +(share < 0.5),
  );
  const others = (patch: Uint8Array): Uint8Array => patch.map((held) => 1 - held);
  const wall = others(largestPatch(others(largestPatch(bare, neighbours)), neighbours));
  const wallMm2 = vertexAreasMm2(white).reduce((sum, area, v) => sum + area * wall[v], 0);
  return wallMm2 < SMALLEST_WALL_MM2 ? wall.fill(0) : wall;
}

/** 0 outside a patch, and rising to 1 over a few edges within it. */
export function fadedIn(patch: Uint8Array, neighbours: VertexLists): Float32Array {
  return smoothedValues(Float32Array.from(patch), neighbours, 6).map(
    (share, v) => patch[v] * Math.max(0.1, 2 * share - 1),
  );
}

/** The wall follows no border of tissue, only cuts, whose steps are smoothed away in place. */
export function smoothWall(white: Mesh, wall: Uint8Array): void {
  const used = white.triangles.filter((_, n, all) => {
    const first = n - (n % 3);
    return wall[all[first]] | wall[all[first + 1]] | wall[all[first + 2]];
  });
  const part = { points: white.points, triangles: used };
  const [neighbours, freedom] = [neighboursOf(part), fadedIn(wall, neighboursOf(white))];
  const forces = { pushMm: () => 0, sliding: 0.5, tension: 0.5, stiffness: 0, freedom };
  for (let step = 0; step < SMOOTHING_STEPS; step++) deform(part, neighbours, forces);
}
