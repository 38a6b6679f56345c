import { AXES } from '../geometry/affine.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf, vertexAreasMm2, type VertexLists } from '../mesh/topology.ts';
import { dotAt, squaredLength } from './smoothing.ts';

export interface Inflation {
  /** It has the area, the centre and the triangles of the folded surface. */
  inflated: Mesh;
  /** How far each vertex rose along its normal, less the mean: positive in sulci. */
  sulcalDepthMm: Float32Array;
}

/** Smoothing spreads by one edge in a unit of time, so a finer mesh needs more of it. */
const TIME_PER_VERTEX = 1 / 50;
/** A spring's length at rest, as a share of its edge's length in the folded surface. */
const SLACK = 0.6;
/** A spring that pushed would buckle the mesh. */
const LEAST_PULL = 0.15;
/** The time under pressure, as a share of that without. */
const ROUNDING = 1.5;
const MOMENTUM = 0.9;
const LARGEST_RATE = 1.2;
const FEWEST_STEPS = 100;
const STEPS_PER_NORMAL = 4;

const sumOf = (values: Float32Array): number => values.reduce((sum, value) => sum + value, 0);

function edgeLengths(points: Float32Array, { starts, items }: VertexLists): Float32Array {
  const lengths = new Float32Array(items.length);
  for (let v = 0; v + 1 < starts.length; v++) {
    for (let n = starts[v]; n < starts[v + 1]; n++)
      lengths[n] = Math.sqrt(squaredLength(points, v, items[n]));
  }
  return lengths;
}

/** Every edge pulls, which smooths, and a stretched one pulls harder, which keeps the proportions. */
function springs(
  p: Float32Array,
  { starts, items }: VertexLists,
  rest: Float32Array,
): Float32Array {
  const pulls = new Float32Array(p.length);
  for (let v = 0; v + 1 < starts.length; v++) {
    const share = 1 / (starts[v + 1] - starts[v]);
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      const length = Math.sqrt(squaredLength(p, v, items[n]));
      const pull = length > 0 ? share * Math.max(LEAST_PULL, 1 - (SLACK * rest[n]) / length) : 0;
      for (let c = 0; c < 3; c++) pulls[3 * v + c] += pull * (p[3 * items[n] + c] - p[3 * v + c]);
    }
  }
  return pulls;
}

function matchSize(mesh: Mesh, folded: Mesh, areas: Float32Array): void {
  const [{ points }, area] = [mesh, sumOf(areas)];
  const scale = Math.sqrt(area / sumOf(vertexAreasMm2(mesh))) || 1;
  for (const axis of AXES) {
    const [from, to] = [points, folded.points].map(
      (p) => areas.reduce((sum, weight, v) => sum + weight * p[3 * v + axis], 0) / (area || 1),
    );
    for (let n = axis; n < points.length; n += 3) points[n] = to + scale * (points[n] - from);
  }
}

/** Adds the even pressure from within that balances the springs' pull inwards. */
function press(pulls: Float32Array, normals: Float32Array, areas: Float32Array): void {
  let inwards = 0;
  for (let at = 0; at < pulls.length; at += 3) inwards -= dotAt(pulls, normals, at);
  const pressure = inwards / (sumOf(areas) || 1);
  for (let n = 0; n < pulls.length; n++) pulls[n] += pressure * areas[(n / 3) | 0] * normals[n];
}

type Progress = (fraction: number) => void;

/** Moves a shape of the folded surface on, in place. Returns how far each vertex rose, less the mean. */
function flow(
  shape: Mesh,
  folded: Mesh,
  amount: number,
  pressed: boolean,
  onProgress?: Progress,
): Float32Array {
  const [{ points }, neighbours, areas] = [shape, neighboursOf(folded), vertexAreasMm2(folded)];
  const rest = edgeLengths(folded.points, neighbours);
  const time = amount * TIME_PER_VERTEX * areas.length * (1 - MOMENTUM);
  const steps = Math.max(FEWEST_STEPS, Math.ceil(time / LARGEST_RATE));
  const [speeds, risen] = [new Float32Array(points.length), new Float32Array(areas.length)];
  let [normals, exposed] = [vertexNormals(shape), vertexAreasMm2(shape)];
  for (let step = 1; step <= steps; step++) {
    const pulls = springs(points, neighbours, rest);
    if (pressed) press(pulls, normals, exposed);
    for (let at = 0; at < points.length; at += 3) {
      for (let n = at; n < at + 3; n++) {
        speeds[n] = MOMENTUM * speeds[n] + (time / steps) * pulls[n];
        points[n] += speeds[n];
      }
      risen[at / 3] += dotAt(speeds, normals, at);
    }
    if (step % STEPS_PER_NORMAL === 0) {
      normals = vertexNormals(shape);
      if (pressed) exposed = vertexAreasMm2(shape);
    }
    if (step % (3 * STEPS_PER_NORMAL) === 0 || step === steps) matchSize(shape, folded, areas);
    onProgress?.(step / steps);
  }
  const mean = sumOf(risen.map((mm, v) => mm * areas[v])) / (sumOf(areas) || 1);
  return risen.map((mm) => mm - mean);
}

export function sulcalDepthOf(folded: Mesh, onProgress?: Progress): Float32Array {
  return flow({ ...folded, points: folded.points.slice() }, folded, 1, false, onProgress);
}

/**
 * Smooths the folds away while springs keep the distances within the sheet (Fischl et al. 1999).
 * That leaves the crests sharp, so pressure then rounds them. An `amount` of 1 opens the sulci and
 * keeps the lobes, whatever the size and the vertex count.
 */
export function inflate(folded: Mesh, amount = 1, onProgress?: Progress): Inflation {
  const inflated = { points: folded.points.slice(), triangles: folded.triangles };
  const sulcalDepthMm = flow(inflated, folded, amount, false, (done) => onProgress?.(0.4 * done));
  flow(inflated, folded, ROUNDING * amount, true, (done) => onProgress?.(0.4 + 0.6 * done));
  return { inflated, sulcalDepthMm };
}
