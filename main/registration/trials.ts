import { IDENTITY, distance, transformPoint, type Affine } from '../../core/geometry/affine.ts';
import type { Context } from '../../native/control.ts';
import { WITH_TENSOR } from '../../native/matching.ts';
import { Comparer, type Comparison } from './comparing.ts';
import { buildLevel } from './level.ts';
import { refine, type Freedom } from './linear.ts';
import type { Extent, Pictures } from './pictures.ts';
import { degreesBetween, turnAndScales } from '../../core/transform/rigid.ts';

const CORRELATION: Comparison = { metric: 'lcc', windowVoxels: 6 };
/** Wrong poses of real brains reach about 0.1, and right ones 0.35 to 0.7. */
export const SURE = 0.3;
/** A pose stands out if it has this many times the evidence of any other. */
export const DISTINCT = 1.6;

export interface Pose {
  /** From the smaller subject's world to the larger one's. */
  affine: Affine;
  /** How well the subjects agree, from 0 to 1, in a way that a wrong pose cannot fake. */
  evidence: number;
  sameContrast: boolean;
  /** The images have too little inside to go by. */
  needsOutline: boolean;
}

/** Of poses that fit alike, as those of a symmetric phantom do, the least turned wins. */
function upright({ affine }: { affine: Affine }): number {
  return 1 - degreesBetween(turnAndScales(affine).turn, IDENTITY) / 3600;
}

/** Refines guesses on ever finer levels, dropping the worse ones on the way. */
export class Trials {
  /** Best first. */
  readonly poses: Pose[] = [];
  readonly #comparers: Comparer[];
  readonly #interior: Comparer;
  /** Coarse enough for noise not to pass as detail. */
  readonly #coarseInterior: Comparer;
  readonly #smaller: Pictures;
  readonly #isCt: boolean;
  readonly #context: Context;

  constructor(smaller: Pictures, larger: Pictures, unitMm: number, context: Context) {
    const comparer = (units: number, extent?: Extent): Comparer =>
      new Comparer(
        buildLevel(smaller, larger, units * unitMm, context, { extent }),
        WITH_TENSOR,
        context,
      );
    this.#comparers = [comparer(1.5), comparer(1), comparer(0.5)];
    this.#interior = comparer(0.5, 'interior');
    this.#coarseInterior = comparer(2, 'interior');
    this.#smaller = smaller;
    this.#isCt = [smaller, larger].some(({ subject }) => subject.channels[0].intensities.isCt);
    this.#context = context;
  }

  overlaps(affine: Affine): boolean {
    return this.#comparers[0].agreementAt(affine, CORRELATION).coverage > 0.02;
  }

  #improve(stage: number, from: Affine, freedom: Freedom): { affine: Affine; score: number } {
    const comparer = this.#comparers[stage];
    const settings = { freedom, comparison: CORRELATION, mostSteps: 15, tolerance: 0.03 };
    const affine = refine(comparer, from, settings, this.#context);
    const { match, coverage } = comparer.agreementAt(affine, CORRELATION);
    return { affine, score: match * Math.sqrt(coverage) };
  }

  #areAlike(a: Affine, b: Affine): boolean {
    const { region, sizeMm } = this.#smaller.subject;
    const [p, q] = [a, b].map((affine) => transformPoint(affine, region.centreMm));
    const [first, second] = [a, b].map((affine) => turnAndScales(affine).turn);
    return degreesBetween(first, second) < 8 && distance(p, q) < sizeMm / 20;
  }

  #best(stage: number, starts: Affine[], freedom: Freedom, most: number): Affine[] {
    const tried = starts.map((from) => this.#improve(stage, from, freedom));
    const ranked = tried
      .sort((a, b) => b.score * upright(b) - a.score * upright(a))
      .map(({ affine }) => affine);
    const isNew = (a: Affine, n: number): boolean =>
      !ranked.slice(0, n).some((b) => this.#areAlike(a, b));
    return ranked.filter(isNew).slice(0, most);
  }

  /** Any two brains have much the same outline, so it counts only where nothing lies inside. */
  #judge(affine: Affine, score: number): Pose {
    const { match, coverage, likeness } = this.#interior.agreementAt(affine, CORRELATION);
    const inside = match * Math.min(1, coverage / 0.3);
    const pose = { affine, evidence: inside, sameContrast: likeness > 0.6, needsOutline: false };
    if (this.#isCt) return { ...pose, evidence: Math.max(inside, score - 0.1), needsOutline: true };
    if (inside > SURE || score - 0.2 < inside) return pose;
    const flat = this.#coarseInterior
      .details(affine, CORRELATION)
      .filter((detail) => detail < 0.4).length;
    if (flat === 2)
      return { affine, evidence: score - 0.2, sameContrast: true, needsOutline: true };
    return flat === 1
      ? { ...pose, evidence: Math.max(inside, Math.min(0.2, score - 0.4)), needsOutline: true }
      : pose;
  }

  try(guesses: Affine[], most: number): void {
    const rough = this.#best(0, guesses, 'scaled', 2 * most);
    for (const start of this.#best(1, rough, 'affine', most)) {
      const { affine, score } = this.#improve(2, start, 'affine');
      const pose = this.#judge(affine, score);
      const twin = this.poses.findIndex((other) => this.#areAlike(affine, other.affine));
      if (twin < 0) this.poses.push(pose);
      else if (pose.evidence > this.poses[twin].evidence) this.poses[twin] = pose;
    }
    this.poses.sort((a, b) => b.evidence * upright(b) - a.evidence * upright(a));
  }
}
