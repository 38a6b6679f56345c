import { borderCubes } from './border-cubes.ts';
import { cubeCases, EDGES, MIDDLE, type CubeCase } from './cube-cases.ts';
import type { Mask } from './mask.ts';
import type { Mesh } from './surface.ts';

/** Where the surface cuts the way from a voxel to the next along an axis, from 0 to 1. */
export type Cut = (i: number, j: number, k: number, axis: number) => number;

export interface Marched extends Mesh {
  /** Four neighbours of each vertex, anticlockwise from outside. */
  rings: Uint32Array;
  /** The mask's count of voxels, and the sums of their three indices. */
  moments: number[];
}

let cases: CubeCase[] | undefined;

/** Bit n says that the cube's edge along axis n that ends at its last voxel is cut. */
function ownEdges(bits: number): number {
  const differing = bits ^ -(bits >> 7);
  return ((differing >> 3) & 1) | ((differing >> 5) & 2) | ((differing >> 3) & 4);
}

function roomFor(cubes: Int32Array, table: CubeCase[]): Marched {
  let [vertices, corners] = [0, 0];
  for (let n = 0; n < cubes.length; n += 2) {
    const own = ownEdges(cubes[n] & 255);
    const cube = table[cubes[n] & 255];
    vertices += (own & 1) + ((own >> 1) & 1) + (own >> 2) + (cube.around.length > 0 ? 1 : 0);
    corners += cube.corners.length;
  }
  const [points, rings] = [new Float32Array(3 * vertices), new Uint32Array(4 * vertices)];
  return { points, rings, triangles: new Uint32Array(corners), moments: [] };
}

function addMiddle({ points, rings }: Marched, vertexOn: Int32Array, around: Uint8Array): void {
  const middle = vertexOn[MIDDLE];
  for (const edge of around)
    for (let c = 0; c < 3; c++)
      points[3 * middle + c] += points[3 * vertexOn[edge] + c] / around.length;
  for (let n = 0; n < 4; n++) rings[4 * middle + n] = vertexOn[around[(n * around.length) >> 2]];
}

/** The border of a mask whose rim is empty, in voxel indices. Every edge has exactly two triangles. */
export function marchCubes(mask: Mask, cut?: Cut): Marched {
  const [table, cubes, [nx, ny]] = [(cases ??= cubeCases()), borderCubes(mask), mask.grid.dims];
  const mesh = roomFor(cubes, table);
  const { points, triangles, rings } = mesh;
  // The vertex on each edge of two planes of voxels, by the edge's upper end.
  const [known, vertexOn] = [new Int32Array(6 * nx * ny), new Int32Array(MIDDLE + 1)];
  const slots = new Int32Array(2 * MIDDLE).map((_, n) => {
    const { corner, axis } = EDGES[n % MIDDLE];
    const upper = corner | [4, 1, 2][axis];
    const layer = (+(n >= MIDDLE) + (upper & 2 ? 0 : 1)) & 1;
    return 3 * ((upper >> 2) - 1 + nx * ((upper & 1) - 1) + nx * ny * layer) + axis;
  });
  let v = 0,
    t = 0,
    voxels = 0,
    sumI = 0,
    sumJ = 0,
    sumK = 0;
  for (let n = 0; n < cubes.length; n += 2) {
    const bits = cubes[n] & 255,
      i = cubes[n] >> 8,
      j = cubes[n + 1] & 65535,
      k = cubes[n + 1] >>> 16;
    const here = 3 * (i + nx * j),
      own = ownEdges(bits);
    for (let rest = own; rest !== 0; rest &= rest - 1) {
      const axis = (rest & -rest) >> 1;
      known[here + 3 * nx * ny * (k & 1) + axis] = v;
      points[3 * v] = i;
      points[3 * v + 1] = j;
      points[3 * v + 2] = k;
      points[3 * v++ + axis] -= cut
        ? 1 - cut(i - +(axis === 0), j - +(axis === 1), k - +(axis === 2), axis)
        : 0.5;
    }
    // A run of voxels along a row adds its end and takes away its start.
    const end = i * (((bits >> 3) & 1) - (bits >> 7));
    voxels += end;
    sumI += (end * (i - 1)) / 2;
    sumJ += end * j;
    sumK += end * k;
    const { sides, corners, around } = table[bits];
    const parity = MIDDLE * (k & 1);
    for (let s = 0; s < sides.length; s += 3) {
      const from = (vertexOn[sides[s]] = known[here + slots[parity + sides[s]]]);
      rings[4 * from + sides[s + 1]] = known[here + slots[parity + sides[s + 2]]];
    }
    if (around.length > 0) {
      vertexOn[MIDDLE] = v++;
      addMiddle(mesh, vertexOn, around);
    }
    for (let c = 0; c < corners.length; c++) triangles[t++] = vertexOn[corners[c]];
  }
  return { ...mesh, moments: [voxels, sumI, sumJ, sumK] };
}
