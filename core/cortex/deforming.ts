import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import type { VertexLists } from '../mesh/topology.ts';
import type { Field } from './lattice.ts';
import { dotAt, smoothedDirections, smoothedValues, towardsNeighbours } from './smoothing.ts';

/** Reads a field at some millimetres along the normal of the vertex in hand. */
export type Probe = (field: Field, outwardMm: number) => number;

export interface Forces {
  /** How far a vertex wants to move along its normal. */
  pushMm(probe: Probe, vertex: number): number;
  /** The share of the way to its neighbours' mean that a vertex goes within the surface. */
  sliding: number;
  /** The same across the surface, which shrinks it. */
  tension: number;
  /** The same for the part of that way which its neighbours do not have, which does not. */
  stiffness: number;
  /** More tension where the surface is hollow, which irons out creases. */
  ironing?: number;
  /** Rounds of smoothing for the normals. */
  steadying?: number;
  /** From 0 for a vertex that stays to 1. */
  freedom?: Float32Array;
}

/** One step, in place. */
export function deform(mesh: Mesh, neighbours: VertexLists, forces: Forces): void {
  const [{ points: p }, { sliding, tension, stiffness, ironing = 0, steadying = 0, freedom }] = [
    mesh,
    forces,
  ];
  const normals = smoothedDirections(vertexNormals(mesh), neighbours, steadying);
  const ways = towardsNeighbours(p, neighbours);
  const [sags, pushes] = [new Float32Array(p.length / 3), new Float32Array(p.length / 3)];
  let at = 0;
  const probe: Probe = (field, mm) =>
    field(
      p[at] + mm * normals[at],
      p[at + 1] + mm * normals[at + 1],
      p[at + 2] + mm * normals[at + 2],
    );
  for (let v = 0; v < sags.length; v++, at += 3) {
    sags[v] = dotAt(ways, normals, at);
    pushes[v] = forces.pushMm(probe, v) - stiffness * sags[v];
  }
  const shared = smoothedValues(pushes, neighbours, 1);
  for (let v = 0; v < sags.length; v++) {
    const outward =
      shared[v] + (stiffness + tension - sliding) * sags[v] + ironing * Math.max(0, sags[v]);
    const share = freedom ? freedom[v] : 1;
    for (let n = 3 * v; n < 3 * v + 3; n++)
      p[n] += share * (sliding * ways[n] + outward * normals[n]);
  }
}
