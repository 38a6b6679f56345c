import { distance } from '../geometry/affine.ts';
import { areaMm2 } from '../mesh/measures.ts';
import type { Mesh } from '../mesh/surface.ts';
import { edgesOf, vertexAreasMm2 } from '../mesh/topology.ts';
import { pointAt } from '../mesh/vertices.ts';
import { signedArea } from './strain.ts';

export interface Distortion {
  /** Log2 of each vertex's area over what it had. NaN where it is not on the map. */
  area: Float32Array;
  /** The mean over each vertex's edges of the size of the same for their lengths. */
  edges: Float32Array;
  /** How far the ratios are from 1, in the median. */
  medianAreaPercent: number;
  medianEdgePercent: number;
}

function medianPercent(ratios: Float32Array): number {
  const errors = ratios.filter(Number.isFinite).map((ratio) => Math.abs(ratio - 1));
  return 100 * errors.sort()[errors.length >> 1];
}

/** Of a map against the same triangles on the folded points, once both have one total area. */
export function distortionOf(map: Mesh, foldedPoints: Float32Array): Distortion {
  const folded = { points: foldedPoints, triangles: map.triangles };
  const [before, scale] = [vertexAreasMm2(folded), areaMm2(folded) / areaMm2(map)];
  const areas = vertexAreasMm2(map).map((area, n) =>
    before[n] ? (scale * area) / before[n] : NaN,
  );
  const ends = edgesOf(map);
  const [sums, counts] = [new Float32Array(areas.length), new Uint32Array(areas.length)];
  const lengths = new Float32Array(ends.length / 2).map((_, n) => {
    const [a, b] = [ends[2 * n], ends[2 * n + 1]];
    const [now, was] = [map, folded].map(({ points: p }) => distance(pointAt(p, a), pointAt(p, b)));
    const ratio = (Math.sqrt(scale) * now) / was;
    for (const vertex of was > 0 ? [a, b] : []) {
      sums[vertex] += Math.abs(Math.log2(ratio));
      counts[vertex]++;
    }
    return ratio;
  });
  return {
    area: areas.map(Math.log2),
    edges: sums.map((sum, n) => sum / counts[n]),
    medianAreaPercent: medianPercent(areas),
    medianEdgePercent: medianPercent(lengths),
  };
}

/** The triangles that do not wind anticlockwise seen from outside a sphere about the origin. */
export function flippedOnSphere(
  points: Float32Array | Float64Array,
  triangles: Uint32Array,
): number[] {
  const flipped: number[] = [];
  for (let at = 0; at < triangles.length; at += 3)
    if (!(signedArea(points, triangles, at) > 0)) flipped.push(at / 3);
  return flipped;
}

/** The same, seen from above the plane z = 0. */
export function flippedInPlane({ points, triangles }: Mesh): number[] {
  return flippedOnSphere(
    points.map((value, n) => (n % 3 === 2 ? 1 : value)),
    triangles,
  );
}
