import type { Affine } from '../../core/geometry/affine.ts';
import type { Metric } from '../../core/transform/registration.ts';
import type { Context } from '../../native/control.ts';
import { correlate, countPairs, inform, MOMENTS, sumMoments } from '../../native/matching.ts';
import type { Forces, Pair } from '../../native/matching.ts';
import { blur } from '../../native/sampling.ts';
import { informationTables } from './information.ts';
import { pull, type Level } from './level.ts';
import { box } from './pyramid.ts';

/** Contrast below these shares of the whole range, and of the brightness there, counts for little. */
const FAINT = { noise: 0.004 ** 2, grain: 0.035 ** 2 };

export interface Comparison {
  metric: Metric;
  windowVoxels: number;
}

/** Means over the voxels that both subjects have. */
export interface Agreement {
  /** The squared local correlation, in all channels. */
  match: number;
  /** From -1 where a channel's contrast is reversed to 1 where all are the same. */
  likeness: number;
  /** The share of the region that was compared. */
  coverage: number;
}

/** Compares a level's images through an affine and shifts, and keeps the forces on its cells. */
export class Comparer {
  readonly level: Level;
  readonly forces: Float32Array;
  readonly #terms: Forces['terms'];
  readonly #own: Float32Array;
  readonly #windows: Float32Array;
  readonly #context: Context;

  constructor(level: Level, terms: Forces['terms'], context: Context) {
    const size = level.cells.dims.reduce((product, side) => product * side);
    this.level = level;
    this.forces = new Float32Array(terms * size);
    this.#terms = terms;
    this.#own = new Float32Array(MOMENTS * size);
    this.#windows = new Float32Array(MOMENTS * size);
    this.#context = context;
  }

  #forcesOf(channel: number): Forces {
    const weight = 1 / this.level.channels.length;
    return { volumes: this.forces, terms: this.#terms, adding: channel > 0, weight };
  }

  #correlate(windowVoxels: number, channels: Pair[] = this.level.channels): Agreement {
    const { cells, count } = this.level;
    const [own, windows, context] = [this.#own, this.#windows, this.#context];
    const sums = channels.map((pair, n) => {
      sumMoments(pair, own, context);
      blur(cells.dims, own, box(windowVoxels / 2), windows, context);
      const given = { own, windows, ...FAINT };
      return correlate(pair, given, this.#forcesOf(n), context);
    });
    return {
      match: sums.reduce((sum, [voxels, all]) => sum + all / (voxels || 1), 0) / sums.length,
      likeness: Math.min(...sums.map(([, all, signed]) => signed / (all || 1))),
      coverage: sums[0][0] / (count || 1),
    };
  }

  agreementAt(
    affine: Affine,
    { windowVoxels }: Comparison,
    shifts: Float32Array | null = null,
  ): Agreement {
    pull(this.level, affine, shifts, this.#context);
    return this.#correlate(windowVoxels);
  }

  /** How much detail each image has, from 0 to 1: its match with itself. */
  details(affine: Affine, { windowVoxels }: Comparison): number[] {
    pull(this.level, affine, null, this.#context);
    const [{ cells, fixed, moving }] = this.level.channels;
    const within = moving.map((value, n) => value + 0 * fixed[n]);
    return [fixed, within].map(
      (values) => this.#correlate(windowVoxels, [{ cells, fixed: values, moving: values }]).match,
    );
  }

  findForces(affine: Affine, comparison: Comparison, shifts: Float32Array | null = null): void {
    pull(this.level, affine, shifts, this.#context);
    if (comparison.metric === 'lcc') return void this.#correlate(comparison.windowVoxels);
    this.level.channels.forEach((pair, n) => {
      const { slopes, curvatures } = informationTables(countPairs(pair, this.#context));
      inform(pair, slopes, curvatures, this.#forcesOf(n), this.#context);
    });
  }
}
