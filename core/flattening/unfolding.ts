import { areaMm2 } from '../mesh/measures.ts';
import type { Mesh } from '../mesh/surface.ts';
import { rimsOf } from '../mesh/topology.ts';
import type { Landscape, Progress } from './descent.ts';
import { Laplacian } from './laplacian.ts';
import { relax } from './relaxing.ts';
import { crossingsOf, crowding } from './rim.ts';
import { firstLayout } from './spanning.ts';
import { restOf, ROUNDING, scaledTo, signedArea, strain } from './strain.ts';

const GAP_IN_EDGES = 2;
/** About what a whole hemisphere's map has. An overlap is a lesser evil than that much more. */
const AFFORDABLE_STRAIN = 0.1;

/** The mesh without the vertices that no triangle uses, and the number that each other one had. */
export function compacted({ points, triangles }: Mesh): Mesh & { sources: Uint32Array } {
  const sources = Uint32Array.from(new Set(triangles));
  const numbers = new Uint32Array(points.length / 3);
  sources.forEach((vertex, n) => (numbers[vertex] = n));
  return {
    points: new Float32Array(3 * sources.length).map(
      (_, n) => points[3 * sources[Math.floor(n / 3)] + (n % 3)],
    ),
    triangles: triangles.map((vertex) => numbers[vertex]),
    sources,
  };
}

/** Lays a disc that uses all its vertices in the plane z = 0, with the area that it has. */
export function unfold(disc: Mesh, progress: Progress): Float64Array {
  const rest = scaledTo(restOf(disc.points, disc.triangles, ROUNDING), Math.PI);
  const laplacian = new Laplacian(disc);
  const [[rim], count] = [rimsOf(disc), disc.points.length / 3];
  const start = firstLayout(laplacian, rest, disc, rim);
  const relaxed = (further: Landscape['cost'] | undefined, told: Progress): Float64Array => {
    const found = start.slice();
    relax(found, rest, laplacian, { onSphere: false, further }, told);
    return found;
  };
  let layout = relaxed(undefined, (done) => progress(0.8 * done));
  // Keeping the rim apart slows the descent, so it is done only for a map that needs it.
  if (crossingsOf(layout, rim) > 0) {
    const reach = GAP_IN_EDGES * Math.sqrt(Math.PI / count);
    const apart = relaxed(
      (p, gradient) => crowding(p, rim, reach, gradient),
      (done) => progress(0.8 + 0.2 * done),
    );
    const [free, held] = [layout, apart].map((p) => strain(rest, p, p.slice()) / Math.PI);
    if (held - free < AFFORDABLE_STRAIN) layout = apart;
  }
  let area = 0;
  for (let at = 0; at < disc.triangles.length; at += 3)
    area += signedArea(layout, disc.triangles, at);
  const scale = Math.sqrt(areaMm2(disc) / area);
  return layout.map((value, n) => (n % 3 === 2 ? 0 : scale * value));
}
