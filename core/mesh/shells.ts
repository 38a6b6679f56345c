import { dot } from '../geometry/vectors.ts';
import { faceNormal } from './measures.ts';
import type { Mesh } from './surface.ts';
import { pointAt } from './vertices.ts';

/** For each vertex, the lowest vertex that it hangs together with. */
export function shellsOf({ points, triangles }: Mesh): Uint32Array {
  const lower = new Uint32Array(points.length / 3).map((_, v) => v);
  function rootOf(vertex: number): number {
    let v = vertex;
    while (lower[v] !== v) v = lower[v] = lower[lower[v]];
    return v;
  }
  triangles.forEach((vertex, n) => {
    const [a, b] = [rootOf(vertex), rootOf(triangles[n - (n % 3)])];
    lower[Math.max(a, b)] = Math.min(a, b);
  });
  return lower.map((_, v) => rootOf(v));
}

/** A closed mesh without the crumbs and the bubbles that hold less than a share of what its largest shell does. */
export function withoutCrumbs(mesh: Mesh, leastShare: number): Mesh {
  const { points, triangles } = mesh;
  const [shells, volumes] = [shellsOf(mesh), new Float64Array(points.length / 3)];
  for (let at = 0; at < triangles.length; at += 3)
    volumes[shells[triangles[at]]] += dot(faceNormal(mesh, at), pointAt(points, triangles[at]));
  const most = volumes.reduce((largest, volume) => Math.max(largest, Math.abs(volume)), 0);
  const isKept = (v: number): boolean => Math.abs(volumes[shells[v]]) > leastShare * most;
  let count = 0;
  const places = shells.map((_, v) => (isKept(v) ? count++ : 0));
  return {
    points: points.filter((_, n) => isKept(Math.floor(n / 3))),
    triangles: triangles.filter(isKept).map((v) => places[v]),
  };
}
