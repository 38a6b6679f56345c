import { wordsOf } from '../labels/runs.ts';
import { cubeCases, EDGES, MIDDLE } from './cube-cases.ts';
import type { Mask } from './mask.ts';
import type { Mesh } from './surface.ts';

/** Where the surface cuts the way from a voxel to the next along an axis, from 0 to 1. */
export type Cut = (i: number, j: number, k: number, axis: number) => number;

const FULL_WORD = 0x01010101;
let cases: Uint8Array[] | undefined;

function doubled<Items extends Float32Array | Uint32Array>(old: Items, fresh: Items): Items {
  fresh.set(old);
  return fresh;
}

/** The border of a mask whose rim is empty, in voxel indices. Every edge has exactly two triangles. */
export function marchCubes({ grid, inside }: Mask, cut: Cut = () => 0.5): Mesh {
  const table = (cases ??= cubeCases());
  const [nx, ny, nz] = grid.dims;
  const [plane, words] = [nx * ny, wordsOf(inside)];
  const byWords = nx % 4 === 0 && words.length > 0;
  // The vertex on each edge of two planes of voxels, by the edge's upper end.
  const known = new Int32Array(6 * plane);
  const [even, odd] = [0, 1].map((parity) =>
    Int32Array.from(EDGES, ({ corner, axis }) => {
      const upper = corner | [4, 1, 2][axis];
      const layer = (parity + (upper & 2 ? 0 : 1)) & 1;
      return 3 * ((upper >> 2) - 1 + nx * ((upper & 1) - 1) + plane * layer) + axis;
    }),
  );
  let [points, triangles] = [new Float32Array(3072), new Uint32Array(6144)];
  let [p, t] = [0, 0];
  const addVertex = (slot: number, x: number, y: number, z: number): void => {
    known[slot] = p / 3;
    points[p++] = x;
    points[p++] = y;
    points[p++] = z;
  };

  function addCube(bits: number, i: number, j: number, k: number): void {
    if (p + 12 > points.length) points = doubled(points, new Float32Array(2 * p));
    if (t + 48 > triangles.length) triangles = doubled(triangles, new Uint32Array(2 * t));
    const here = 3 * (i + nx * j);
    const own = here + 3 * plane * (k & 1);
    const last = bits >> 7;
    if (((bits >> 3) & 1) !== last) addVertex(own, i - 1 + cut(i - 1, j, k, 0), j, k);
    if (((bits >> 6) & 1) !== last) addVertex(own + 1, i, j - 1 + cut(i, j - 1, k, 1), k);
    if (((bits >> 5) & 1) !== last) addVertex(own + 2, i, j, k - 1 + cut(i, j, k - 1, 2));
    const corners = table[bits];
    const slots = k & 1 ? odd : even;
    let spokes = 0;
    for (let n = 0; n < corners.length; n++) {
      if (corners[n] !== MIDDLE) {
        triangles[t++] = known[here + slots[corners[n]]];
        continue;
      }
      triangles[t++] = p / 3;
      spokes++;
      const from = 3 * known[here + slots[corners[n + 1]]];
      for (let c = 0; c < 3; c++) points[p + c] += (points[from + c] - points[p + c]) / spokes;
    }
    if (spokes) p += 3;
  }

  for (let k = 1; k < nz; k++) {
    for (let j = 1; j < ny; j++) {
      const a = nx * (j - 1) + plane * (k - 1);
      const b = a + nx;
      const c = a + plane;
      const d = c + nx;
      for (let i = 0, bits = 0; i < nx; i++) {
        if (byWords && (i & 3) === 0 && (bits === 0 || bits === 255)) {
          const same = bits === 0 ? 0 : FULL_WORD;
          while (
            i < nx &&
            words[(a + i) >> 2] === same &&
            words[(b + i) >> 2] === same &&
            words[(c + i) >> 2] === same &&
            words[(d + i) >> 2] === same
          )
            i += 4;
          if (i === nx) break;
        }
        bits =
          (bits >> 4) |
          (inside[a + i] << 4) |
          (inside[b + i] << 5) |
          (inside[c + i] << 6) |
          (inside[d + i] << 7);
        if (bits !== 0 && bits !== 255) addCube(bits, i, j, k);
      }
    }
  }
  return { points: points.slice(0, p), triangles: triangles.slice(0, t) };
}
