import { AXES, distance, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { transformPoint, type Affine, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import type { Context } from '../../native/control.ts';
import { FEATURES, findPatterns, LANES, type Patterns } from '../../native/matching.ts';
import { edgeDirections } from './edges.ts';
import { widened, type Pictures } from './pictures.ts';
import { degreesBetween, taking } from '../../core/transform/rigid.ts';
import { shrink, valuesOn } from './pyramid.ts';

const PROBES = 100;
const PROBES_APART_CELLS = 2.4;
const LARGEST_SCALE = 1.2;
const DEPTHS = { deep: 0.7, anywhere: 0.3 };

/** A place in the smaller subject, from its centre in cells, and the direction of its edges. */
interface Probe {
  at: Vec3;
  tensor: number[];
}

function cubicGrid({ min, max }: { min: Vec3; max: Vec3 }, spacingMm: number): Grid {
  const dims = perAxis((a) => Math.ceil((max[a] - min[a]) / spacingMm) + 1);
  return { dims, affine: scaleAndShift([spacingMm, spacingMm, spacingMm], min) };
}

/** The clearest edges of the region, no two of them neighbours. */
function probesOf(pictures: Pictures, cellMm: number, context: Context): Probe[] {
  const { boxMm, centreMm } = pictures.subject.region;
  const grid = cubicGrid(widened(boxMm, cellMm), cellMm);
  const [size, features] = [voxelCount(grid), edgeDirections(pictures, grid, context)];
  const inside = valuesOn(grid, [], pictures.reach(cellMm / 2), -1, context);
  const found: (Probe & { strength: number })[] = [];
  for (let n = 0; n < size; n++) {
    if (inside[n] <= 0) continue;
    const [xx, yy, xy, xz, yz] = [0, 1, 2, 3, 4].map((f) => features[f * size + n]);
    const tensor = [xx, xy, xz, xy, yy, yz, xz, yz, -xx - yy];
    const worldMm = transformPoint(grid.affine, voxelOfOffset(grid, n));
    const at = perAxis((a) => (worldMm[a] - centreMm[a]) / cellMm);
    found.push({ at, tensor, strength: Math.hypot(...tensor) });
  }
  const chosen: Probe[] = [];
  for (const probe of found.sort((a, b) => b.strength - a.strength)) {
    if (chosen.every(({ at }) => distance(at, probe.at) > PROBES_APART_CELLS)) chosen.push(probe);
    if (chosen.length === PROBES) break;
  }
  return chosen;
}

function patternsOf(probes: Probe[], turns: Affine[], scale: number, [nx, ny]: Vec3): Patterns {
  const offsets = new Int32Array(turns.length * probes.length);
  const weights = new Float32Array(FEATURES * offsets.length);
  let n = 0;
  for (const m of turns) {
    for (const { at, tensor: e } of probes) {
      const along = (r: number): number =>
        Math.round(scale * (m[r] * at[0] + m[4 + r] * at[1] + m[8 + r] * at[2]));
      const turned = (r: number, c: number): number =>
        m[r] * (e[0] * m[c] + e[1] * m[4 + c] + e[2] * m[8 + c]) +
        m[4 + r] * (e[3] * m[c] + e[4] * m[4 + c] + e[5] * m[8 + c]) +
        m[8 + r] * (e[6] * m[c] + e[7] * m[4 + c] + e[8] * m[8 + c]);
      // The sum of all nine products, given that neither tensor has a trace.
      const zz = turned(2, 2);
      weights[FEATURES * n] = turned(0, 0) - zz;
      weights[FEATURES * n + 1] = turned(1, 1) - zz;
      weights[FEATURES * n + 2] = 2 * turned(0, 1);
      weights[FEATURES * n + 3] = 2 * turned(0, 2);
      weights[FEATURES * n + 4] = 2 * turned(1, 2);
      offsets[n++] = along(0) + nx * (along(1) + ny * along(2));
    }
  }
  return { length: probes.length, offsets, weights };
}

/**
 * Slides the smaller subject's edges over the whole of the larger, at each of many turns. The
 * direction of an edge depends on neither contrast nor shading.
 */
export class PoseSearch {
  readonly #probes: Probe[];
  readonly #grid: Grid;
  readonly #features: Float32Array;
  /** How deep each place lies in the larger subject, from 0 to 1. */
  readonly #depths: Float32Array;
  readonly #margin: number;
  readonly #centreMm: Vec3;
  readonly #context: Context;

  constructor(smaller: Pictures, larger: Pictures, cellMm: number, context: Context) {
    const { region, sizeMm } = smaller.subject;
    this.#probes = probesOf(smaller, cellMm, context);
    const radius = Math.max(0, ...this.#probes.map(({ at }) => Math.hypot(...at)));
    this.#margin = Math.ceil(LARGEST_SCALE * radius) + 1;
    const box = widened(larger.subject.region.boxMm, (this.#margin + 2) * cellMm);
    this.#grid = cubicGrid(box, cellMm);
    this.#features = edgeDirections(larger, this.#grid, context);
    const inside = {
      grid: this.#grid,
      values: valuesOn(this.#grid, [], larger.subject.region, 0, context),
    };
    const depths = shrink(inside, cellMm, context, { detailMm: sizeMm / 2 }).values;
    const deepest = depths.reduce((most, depth) => Math.max(most, depth));
    this.#depths = depths.map((depth) => depth / deepest);
    this.#centreMm = region.centreMm;
    this.#context = context;
  }

  /** Runs of the places that may be the smaller subject's centre. */
  #starts(leastDepth: number): number[] {
    const [starts, grid, margin] = [[] as number[], this.#grid, this.#margin];
    for (let n = 0; n < this.#depths.length; n++) {
      if (!(this.#depths[n] >= leastDepth)) continue;
      const voxel = voxelOfOffset(grid, n);
      if (!AXES.every((a) => voxel[a] >= margin && voxel[a] < grid.dims[a] - margin - 1)) continue;
      starts.push(n);
      n += LANES - 1;
    }
    return starts;
  }

  /** The best poses that are not neighbours, from the smaller subject's world to the larger's. */
  guesses(turns: Affine[], scale: number, where: keyof typeof DEPTHS, most: number): Affine[] {
    const [grid, starts] = [this.#grid, Int32Array.from(this.#starts(DEPTHS[where]))];
    if (this.#probes.length === 0 || starts.length === 0) return [];
    const patterns = patternsOf(this.#probes, turns, scale, grid.dims);
    const { scores, places } = findPatterns(this.#features, starts, patterns, this.#context);
    const placeOf = (n: number): Vec3 => voxelOfOffset(grid, places[n]);
    const best: number[] = [];
    for (const n of [...turns.keys()].sort((a, b) => scores[b] - scores[a])) {
      const isNear = (other: number): boolean =>
        degreesBetween(turns[n], turns[other]) < 25 && distance(placeOf(n), placeOf(other)) < 2;
      if (!best.some(isNear)) best.push(n);
      if (best.length === most) break;
    }
    return best.map((n) => {
      const linear = turns[n].map((value, m) => (m < 12 ? scale * value : value));
      return taking(linear, this.#centreMm, transformPoint(grid.affine, placeOf(n)));
    });
  }
}
