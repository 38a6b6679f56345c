import { perAxis } from '../geometry/affine.ts';
import type { Mesh } from '../mesh/surface.ts';
import { eulerNumber, neighboursOf } from '../mesh/topology.ts';
import { Problem } from '../problem.ts';
import { normalise, type Progress } from './descent.ts';
import { flippedOnSphere } from './distortion.ts';
import { meshOf, type Globe } from './globe.ts';
import { Laplacian } from './laplacian.ts';
import { relax } from './relaxing.ts';
import { largestPiece, type Sheet } from './sheet.ts';
import { ratiosOf, reweigh, spanned } from './spanning.ts';
import { restOf, ROUNDING, scaledTo } from './strain.ts';

const CENTRING_ROUNDS = 30;
const UNTANGLING_ROUNDS = 200;
const LOOSENING_ROUNDS = 3;
/** Far below this share of its area, rounding leaves a triangle no shape to improve. */
const SAFE_RATIO = 1e-5;

function requireSphere(sheet: Sheet): void {
  const euler = eulerNumber(sheet);
  const unused = sheet.points.length / 3 - new Set(sheet.triangles).size;
  const isWhole = !largestPiece(sheet, new Uint8Array(sheet.across.length / 3).fill(1)).includes(0);
  const cause = sheet.across.includes(-1)
    ? 'It is open.'
    : !isWhole || unused > 0
      ? 'It is in several pieces, or has vertices in no triangle.'
      : euler !== 2 && `It has handles: its Euler number is ${euler}, and a sphere's is 2.`;
  if (cause) throw new Problem(cause, 'Give the closed surface of one hemisphere.');
}

/** Spans the surface within its first triangle, and wraps that plane around the sphere. */
function wrapped(
  { points, triangles }: Mesh,
  laplacian: Laplacian,
  weights: Float64Array,
): Float64Array {
  const pins = new Map<number, [number, number]>([
    [triangles[0], [0, 1]],
    [triangles[1], [Math.sqrt(0.75), -0.5]],
    [triangles[2], [-Math.sqrt(0.75), -0.5]],
  ]);
  const count = points.length / 3;
  const layout = spanned(laplacian, weights, count, pins);
  const radii = new Float64Array(count).map((_, n) => Math.hypot(layout[3 * n], layout[3 * n + 1]));
  const equator = radii.slice().sort()[count >> 1];
  radii.forEach((radius, n) => (layout[3 * n + 2] = (equator ** 2 - radius ** 2) / (2 * equator)));
  spread(normalise(layout));
  return normalise(layout);
}

/** Möbius maps spread the vertices until their mean is the centre. */
function spread(p: Float64Array): void {
  for (let round = 0; round < CENTRING_ROUNDS; round++) {
    const c = perAxis(() => 0);
    for (let n = 0; n < p.length; n++) c[n % 3] += (1.5 * p[n]) / p.length;
    const shrink = 1 - c[0] ** 2 - c[1] ** 2 - c[2] ** 2;
    for (let n = 0; n < p.length; n += 3) {
      const square = (p[n] - c[0]) ** 2 + (p[n + 1] - c[1]) ** 2 + (p[n + 2] - c[2]) ** 2;
      for (let a = 0; a < 3; a++) p[n + a] = (shrink * (p[n + a] - c[a])) / square - c[a];
    }
  }
}

/** Smooths a globe around its flipped triangles, in place and ever more widely, until none is. */
export function untangled(globe: Globe): Globe {
  const { layout } = globe;
  const mesh = meshOf(globe);
  const { starts, items } = neighboursOf(mesh);
  const around = (vertex: number): Uint32Array =>
    items.subarray(starts[vertex], starts[vertex + 1]);
  for (let round = 0; round < UNTANGLING_ROUNDS; round++) {
    const flipped = flippedOnSphere(layout, mesh.triangles);
    if (flipped.length === 0) return globe;
    const loose = new Set(flipped.flatMap((t) => [...mesh.triangles.subarray(3 * t, 3 * t + 3)]));
    for (let rings = Math.floor(round / 20); rings > 0; rings--)
      for (const vertex of [...loose]) for (const other of around(vertex)) loose.add(other);
    for (const vertex of loose) {
      const place = layout.subarray(3 * vertex, 3 * vertex + 3);
      for (const other of around(vertex))
        for (let c = 0; c < 3; c++) place[c] += layout[3 * other + c];
      normalise(place);
    }
  }
  throw new Problem(
    'Its triangles cannot be laid on a sphere without a flip.',
    'Check the surface for long, thin spikes.',
  );
}

/** A closed surface's vertices on the unit sphere, with little distortion and in any pose. */
export function onUnitSphere(sheet: Sheet, progress: Progress): Float64Array {
  requireSphere(sheet);
  const laplacian = new Laplacian(sheet);
  const { points, triangles } = sheet;
  const rest = scaledTo(restOf(points, triangles, ROUNDING), 4 * Math.PI);
  const weights = new Float64Array(triangles.length).fill(1);
  let layout = wrapped(sheet, laplacian, weights);
  // Only the edges of spikes are weakened. Elsewhere that makes slivers, which flip when wrapped.
  for (let round = 0; round < LOOSENING_ROUNDS; round++) {
    const factors = ratiosOf(layout, rest).map((ratio) => Math.min(1, ratio / SAFE_RATIO));
    if (factors.every((factor) => factor > 1e-4)) break;
    reweigh(weights, triangles, factors);
    layout = wrapped(sheet, laplacian, weights);
  }
  untangled({ layout, triangles });
  relax(layout, rest, laplacian, { onSphere: true }, progress);
  return layout;
}
