import { crossingTriangles } from '../mesh/crossings.ts';
import type { Mesh } from '../mesh/surface.ts';
import type { VertexLists } from '../mesh/topology.ts';
import { blockSteps } from './lattice.ts';

const CELL_MM = 1;
const AROUND = blockSteps({ dims: [64, 64, 64] });
const ROUNDS_PER_RING = 6;

/** Moves some vertices so that they may no longer cross. `effort` counts how often each was moved before. */
export type Remedy = (vertices: number[], effort: Uint16Array) => void;

/** Moves a vertex half way to its neighbours' mean. */
export function ease(points: Float32Array, { starts, items }: VertexLists, v: number): void {
  for (let c = 0; c < 3; c++) {
    let sum = 0;
    for (let n = starts[v]; n < starts[v + 1]; n++) sum += points[3 * items[n] + c];
    points[3 * v + c] = (points[3 * v + c] + sum / (starts[v + 1] - starts[v])) / 2;
  }
}

const crossingVertices = (mesh: Mesh): number[] =>
  [...crossingTriangles(mesh)].flatMap((t) => [...mesh.triangles.subarray(3 * t, 3 * t + 3)]);

/** The triangles within a cell or so of some vertices, on any bank. */
function around({ points: p, triangles }: Mesh, vertices: number[]): Mesh {
  // The cells repeat, which at worst adds some far triangles.
  const cells = new Uint8Array(1 << 18);
  const cellOf = (v: number): number =>
    Math.floor(p[3 * v] / CELL_MM) +
    64 * Math.floor(p[3 * v + 1] / CELL_MM) +
    4096 * Math.floor(p[3 * v + 2] / CELL_MM);
  for (const cell of new Set(vertices.map(cellOf)))
    for (const step of AROUND) cells[(cell + step) & (cells.length - 1)] = 1;
  const near: number[] = [];
  for (let n = 0; n < triangles.length; n += 3) {
    if (cells[cellOf(triangles[n]) & (cells.length - 1)])
      near.push(triangles[n], triangles[n + 1], triangles[n + 2]);
  }
  return { points: p, triangles: Uint32Array.from(near) };
}

/** Some vertices with rings of their neighbours, the more the longer each has been in trouble. */
function patchOf(
  vertices: number[],
  { starts, items }: VertexLists,
  effort: Uint16Array,
): number[] {
  const rings = new Map(vertices.map((v) => [v, 1 + Math.floor(effort[v] / ROUNDS_PER_RING)]));
  for (const [v, left] of rings) {
    for (let n = starts[v]; left > 0 && n < starts[v + 1]; n++)
      if (!rings.has(items[n])) rings.set(items[n], left - 1);
  }
  return [...rings.keys()];
}

/**
 * Applies a remedy in and around crossings, and returns the vertices that still lie in one after
 * some attempts. Each mesh has the vertices that `neighbours` lists, once or several times over.
 */
export function untangle(
  meshes: Mesh[],
  neighbours: VertexLists,
  remedy: Remedy,
  { attempts, rounds }: { attempts: number; rounds: number },
): number[] {
  const effort = new Uint16Array(neighbours.starts.length - 1);
  const crossingIn = (mesh: Mesh): number[] => crossingVertices(mesh).map((v) => v % effort.length);
  for (let attempt = 0; ; attempt++) {
    let crossing = meshes.map(crossingIn);
    if (attempt === attempts || crossing.flat().length === 0) return crossing.flat();
    let near = meshes;
    for (let round = 0; round < rounds && crossing.flat().length > 0; round++) {
      const moved = patchOf(crossing.flat(), neighbours, effort);
      remedy(moved, effort);
      for (const v of moved) effort[v]++;
      near = near.map((mesh) => around(mesh, moved));
      crossing = near.map(crossingIn);
    }
  }
}
