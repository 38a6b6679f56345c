import { smoothedDirections, smoothedValues } from '../cortex/smoothing.ts';
import { stepped } from '../geometry/vectors.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf, type VertexLists } from '../mesh/topology.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { facesIn, FROM_MM, indexOf, medianOf, STEP_MM, TO_MM, usualEdgeOf } from './band.ts';
import { valueAt, type Scan } from './scan.ts';

const THINNEST_MM = 1;
/** The middle of the cortex lies this far below the brain's edge. */
const GREY_MM = 1;
/** With less of the band seen than this, the rest would be a guess. */
const LEAST_SEEN = 0.25;
/** Of grey matter. Around labels that end within the brain, there is nothing darker. */
const BRIGHTEST_BAND = 0.5;
/** Rounds over the hull's vertices. */
const [MEDIANS, MEANS, SHADING] = [4, 4, 40];

export interface Faces {
  normals: Float32Array;
  /** Along them, to the bone's inner and to its outer face. */
  offsetsMm: Float32Array[];
  seenShare: number;
}

/** Without outliers, and with the gaps filled from their rims. */
function evened(found: Float32Array, neighbours: VertexLists): Float32Array {
  const { starts, items } = neighbours;
  let [values, gaps] = [found, Infinity];
  for (let round = 0; ; round++) {
    const from = values;
    values = from.map((own, v) => {
      if (round >= MEDIANS && !Number.isNaN(own)) return own;
      const around = [own, ...Array.from(items.subarray(starts[v], starts[v + 1]), (n) => from[n])];
      const known = around.filter((value) => !Number.isNaN(value));
      // A lone finding among gaps is more likely noise than bone.
      return round < MEDIANS && 2 * known.length < around.length ? NaN : medianOf(known);
    });
    const left = values.filter(Number.isNaN).length;
    if (round >= MEDIANS && (left === 0 || left === gaps)) break;
    gaps = left;
  }
  return smoothedValues(
    values.map((value) => value || 0),
    neighbours,
    MEANS,
  );
}

/** Where a T1 shows the bone above each vertex of the brain's hull. */
export function facesOver(hull: Mesh, scan: Scan): Faces {
  const neighbours = neighboursOf(hull);
  const normals = smoothedDirections(vertexNormals(hull), neighbours, MEANS);
  const profiles = Array.from({ length: hull.points.length / 3 }, (_, v) => {
    const [atMm, normal] = [pointAt(hull.points, v), pointAt(normals, v)];
    return new Float64Array((TO_MM - FROM_MM) / STEP_MM + 1).map((_, n) =>
      valueAt(scan, stepped(atMm, normal, FROM_MM + n * STEP_MM)),
    );
  });
  const usualMm = usualEdgeOf(profiles);
  // Under a surface coil, grey matter's brightness changes from place to place.
  const greys = Float32Array.from(profiles, (profile) => profile[indexOf(usualMm - GREY_MM)]);
  const local = smoothedValues(evened(greys, neighbours), neighbours, SHADING);
  const faces = profiles.map((profile, v) =>
    facesIn(
      profile.map((value) => value / local[v]),
      usualMm,
    ),
  );
  const seenShare = faces.filter(([, outerMm]) => !Number.isNaN(outerMm)).length / faces.length;
  const floors = profiles.map(
    (profile, v) =>
      Math.min(...profile.subarray(indexOf(usualMm), indexOf(usualMm + 3))) / local[v],
  );
  if (!(seenShare >= LEAST_SEEN && medianOf(floors) < BRIGHTEST_BAND)) {
    throw new Problem(
      'It shows no dark band of bone around the mask.',
      'Give a T1 of the whole head, not of the brain alone, and a mask of the whole brain.',
    );
  }
  const [innerMm, outerMm] = [0, 1].map((n) =>
    evened(
      Float32Array.from(faces, (pair) => pair[n]),
      neighbours,
    ),
  );
  const apart = outerMm.map((mm, v) => Math.max(mm, innerMm[v] + THINNEST_MM));
  return { normals, offsetsMm: [innerMm, apart], seenShare };
}
