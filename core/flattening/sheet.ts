import { rewound, type Mesh } from '../mesh/surface.ts';
import { cornersOf, vertexAreasMm2 } from '../mesh/topology.ts';
import { Problem } from '../problem.ts';
import type { Graph } from './paths.ts';
import { signedArea } from './strain.ts';

/** A surface as a graph of its triangles, which wind anticlockwise seen from outside. */
export interface Sheet extends Mesh {
  /** For each corner, the triangle beyond the edge to the next corner, or -1 at a rim. */
  across: Int32Array;
  /** The same as a graph, with each triangle at its centre. */
  graph: Graph;
}

/** The points less the centre of the surface's area. */
export function centred(mesh: Mesh): Float64Array {
  const sums = [0, 0, 0, 0];
  vertexAreasMm2(mesh).forEach((area, vertex) => {
    for (let c = 0; c < 3; c++) sums[c] += area * mesh.points[3 * vertex + c];
    sums[3] += area;
  });
  return Float64Array.from(mesh.points).map((value, n) => value - sums[n % 3] / sums[3]);
}

export function woundOutwards(mesh: Mesh): Uint32Array {
  const points = centred(mesh);
  let volume = 0;
  for (let at = 0; at < mesh.triangles.length; at += 3)
    volume += signedArea(points, mesh.triangles, at);
  return volume < 0 ? rewound(mesh.triangles) : mesh.triangles;
}

export function centresOf({ points, triangles }: Mesh): Float32Array {
  const centres = new Float32Array(triangles.length);
  triangles.forEach((vertex, n) => {
    for (let c = 0; c < 3; c++) centres[n - (n % 3) + c] += points[3 * vertex + c] / 3;
  });
  return centres;
}

export function sheetOf(mesh: Mesh): Sheet {
  const [points, triangles] = [mesh.points, woundOutwards(mesh)];
  const { starts, items } = cornersOf({ points, triangles });
  const following = (corner: number): number => triangles[corner + (corner % 3 === 2 ? -2 : 1)];
  const across = new Int32Array(triangles.length).fill(-1);
  triangles.forEach((from, corner) => {
    const to = following(corner);
    for (let n = starts[to]; n < starts[to + 1]; n++)
      if (following(items[n]) === from) across[corner] = Math.floor(items[n] / 3);
    for (let n = starts[from]; n < starts[from + 1]; n++) {
      if (from !== to && (items[n] === corner || following(items[n]) !== to)) continue;
      throw new Problem(
        `It is not one sheet at vertex ${from}: triangles there branch, repeat or wind against each other.`,
        'Give the white, mid or pial surface of one hemisphere.',
      );
    }
  });
  const firsts = new Uint32Array(triangles.length / 3 + 1).map((_, n) => 3 * n);
  const graph = { starts: firsts, items: across, places: centresOf({ points, triangles }) };
  return { points, triangles, across, graph };
}

/** Marks the triangles of the largest connected piece among those chosen. */
export function largestPiece({ across }: Sheet, chosen: Uint8Array): Uint8Array {
  const left = chosen.slice();
  let largest: number[] = [];
  for (let seed = left.indexOf(1); seed >= 0; seed = left.indexOf(1, seed)) {
    const piece = [seed];
    left[seed] = 0;
    for (const triangle of piece) {
      for (let n = 3 * triangle; n < 3 * triangle + 3; n++) {
        if (left[across[n]] !== 1) continue;
        left[across[n]] = 0;
        piece.push(across[n]);
      }
    }
    if (piece.length > largest.length) largest = piece;
  }
  for (const triangle of largest) left[triangle] = 1;
  return left;
}

/**
 * The largest piece of the chosen triangles, as a disc. It grows a triangle at a time and never
 * touches itself, so a seam stays open behind each hole and around each handle.
 */
export function discOf(sheet: Sheet, chosen: Uint8Array): Uint32Array {
  const { triangles, across } = sheet;
  const piece = largestPiece(sheet, chosen);
  const [taken, used] = [new Uint8Array(piece.length), new Uint8Array(sheet.points.length / 3)];
  const queue = piece.includes(1) ? [piece.indexOf(1)] : [];
  for (const triangle of queue) {
    if (piece[triangle] !== 1 || taken[triangle]) continue;
    let [edges, corners] = [0, 0];
    for (let n = 3 * triangle; n < 3 * triangle + 3; n++) {
      if (taken[across[n]]) edges++;
      corners += used[triangles[n]];
    }
    if (corners === 3 && edges !== 2) continue;
    taken[triangle] = 1;
    for (let n = 3 * triangle; n < 3 * triangle + 3; n++) {
      used[triangles[n]] = 1;
      if (across[n] >= 0 && !taken[across[n]]) queue.push(across[n]);
    }
  }
  return triangles.filter((_, n) => taken[Math.floor(n / 3)]);
}
