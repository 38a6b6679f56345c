import { blurred } from '../geometry/blur.ts';
import type { Grid } from '../geometry/grid.ts';
import { where } from '../mask.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import type { VertexLists } from '../mesh/topology.ts';
import { arrivalsMm } from './arrival.ts';
import { deform, type Forces } from './deforming.ts';
import { joined } from '../mesh/joining.ts';
import { fieldOf, type Field } from './lattice.ts';
import { dotAt } from './smoothing.ts';
import { ease, untangle, type Remedy } from './untangling.ts';
import { fadedIn } from './wall.ts';

const STRIDE_MM = 0.12;
const SETTLING_STEPS = 8;
/** The normals along a thin crest of white matter waver, and followed closely they would pleat the gyrus. */
const [EARLY_STEPS, EARLY_STEADYING, LATE_STEADYING] = [22, 8, 3];
const BLUR_MM = 0.22;
/** The slope of the distance from the white matter is taken over twice this. */
const REACH_MM = 0.2;
/** It is 1 in open cortex and 0 where two banks meet. A vertex stops at this slope. */
const LEAST_SLOPE = 0.3;

/** After this many rounds, a vertex that still crosses lies just this far off the white surface. */
const [PATIENCE, LIFT_MM] = [24, 0.15];
const PERSISTENCE = { attempts: 8, rounds: 3 * PATIENCE };

export interface Ribbon {
  /** Above a half within the cortex and the white matter. */
  level: Field;
  arrivalMm: Field;
  thickestMm: number;
}

export function ribbonOf(
  grid: Grid,
  white: Uint8Array,
  cortex: Uint8Array,
  thickestMm: number,
): Ribbon {
  const arrivals = arrivalsMm(grid, white, cortex, thickestMm);
  const within = where(
    white.length,
    (at) => white[at] === 1 || (cortex[at] === 1 && arrivals[at] <= thickestMm),
  );
  return {
    level: fieldOf(grid, blurred(grid, within, BLUR_MM)),
    arrivalMm: fieldOf(grid, arrivals),
    thickestMm,
  };
}

/** Where the cortex is missing, smoothing would draw the pial surface into the white. */
function keepOutside(
  pial: Float32Array,
  white: Float32Array,
  normals: Float32Array,
  wall: Uint8Array,
): void {
  for (let v = 0, at = 0; v < wall.length; v++, at += 3) {
    const lackMm = LIFT_MM - dotAt(pial, normals, at) + dotAt(white, normals, at);
    if (lackMm > 0 && !wall[v]) for (let n = at; n < at + 3; n++) pial[n] += lackMm * normals[n];
  }
}

/** Pushes a white surface outwards, to the CSF or to where it meets another bank. The wall stays. */
export function growPial(
  white: Mesh,
  neighbours: VertexLists,
  wall: Uint8Array,
  { level, arrivalMm, thickestMm }: Ribbon,
  onProgress: (fraction: number) => void,
): Mesh {
  const pial = { points: white.points.slice(), triangles: white.triangles };
  const forces: Forces = {
    pushMm: (probe) => {
      const [behind, ahead] = [probe(arrivalMm, -REACH_MM), probe(arrivalMm, REACH_MM)];
      const slope = (ahead - behind) / (2 * REACH_MM);
      const onward = Math.max(2 * (slope - LEAST_SLOPE), 1 - 2 * behind);
      return STRIDE_MM * Math.max(-1, Math.min(1, onward, 3 * (probe(level, 0) - 0.5)));
    },
    sliding: 0.3,
    tension: 0.02,
    ironing: 0.3,
    stiffness: 0.5,
    freedom: fadedIn(
      wall.map((isWall) => 1 - isWall),
      neighbours,
    ),
  };
  const normals = vertexNormals(white);
  const steps = Math.ceil(thickestMm / STRIDE_MM) + SETTLING_STEPS;
  for (let step = 1; step <= steps; step++) {
    const steadying = step < EARLY_STEPS ? EARLY_STEADYING : LATE_STEADYING;
    deform(pial, neighbours, { ...forces, steadying });
    keepOutside(pial.points, white.points, normals, wall);
    onProgress(step / steps);
  }
  return pial;
}

/** Where the pial surface crosses itself or the white, or the mid one itself, it is smoothed and drawn back. */
export function untanglePial(
  white: Mesh,
  grown: Mesh,
  neighbours: VertexLists,
  wall: Uint8Array,
): { mid: Mesh; pial: Mesh; crossing: number } {
  const [{ points: from, triangles }, normals, both] = [
    white,
    vertexNormals(white),
    joined([grown, white]),
  ];
  const to = both.points.subarray(0, from.length);
  const mid = { points: from.map((value, n) => (value + to[n]) / 2), triangles };
  const drawBack: Remedy = (vertices, effort) => {
    for (const v of vertices) {
      if (wall[v]) continue;
      ease(to, neighbours, v);
      const back = Math.min(1, 0.01 + (effort[v] / PATIENCE) ** 2);
      // In the end it lies on the white surface, which crosses nothing.
      const liftMm = LIFT_MM * Math.max(0, Math.min(1, 2 - effort[v] / PATIENCE));
      for (let n = 3 * v; n < 3 * v + 3; n++) {
        to[n] = (1 - back) * to[n] + back * (from[n] + liftMm * normals[n]);
        mid.points[n] = (from[n] + to[n]) / 2;
      }
    }
  };
  const crossing = new Set(untangle([both, mid], neighbours, drawBack, PERSISTENCE)).size;
  return { mid, pial: { points: to.slice(), triangles }, crossing };
}
