import { distance, transformPoint, type Affine } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import type { Context } from '../../native/control.ts';
import { WITH_TENSOR } from '../../native/matching.ts';
import { Comparer, type Comparison } from './comparing.ts';
import { buildLevel } from './level.ts';
import { refine, type Freedom } from './linear.ts';
import type { Pictures } from './pictures.ts';
import { degreesBetween, IDENTITY, spreadTurns, turnAndScales } from './poses.ts';
import { PoseSearch } from './search.ts';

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
}

/** Refines guesses on ever finer levels, dropping the worse ones on the way. */
class Trials {
  /** Best first. */
  readonly poses: Pose[] = [];
  readonly #comparers: Comparer[];
  readonly #interior: Comparer;
  readonly #smaller: Pictures;
  readonly #isCt: boolean;
  readonly #context: Context;

  constructor(smaller: Pictures, larger: Pictures, unitMm: number, context: Context) {
    const comparer = (units: number, interior = false): Comparer =>
      new Comparer(
        buildLevel(smaller, larger, units * unitMm, context, { interior }),
        WITH_TENSOR,
        context,
      );
    this.#comparers = [comparer(1.5), comparer(1), comparer(0.5)];
    this.#interior = comparer(0.5, true);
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
    const ranked = tried.sort((a, b) => b.score - a.score).map(({ affine }) => affine);
    const isNew = (a: Affine, n: number): boolean =>
      !ranked.slice(0, n).some((b) => this.#areAlike(a, b));
    return ranked.filter(isNew).slice(0, most);
  }

  try(guesses: Affine[], most: number): void {
    const rough = this.#best(0, guesses, 'scaled', 2 * most);
    for (const start of this.#best(1, rough, 'affine', most)) {
      const { affine, score } = this.#improve(2, start, 'affine');
      // Any two brains have much the same outline, so it counts for less than what lies inside.
      // Within the skull a CT shows little else.
      const inner = this.#interior.agreementAt(affine, CORRELATION);
      const within = inner.match * Math.min(1, inner.coverage / 0.3);
      const evidence = Math.max(within, score - (this.#isCt ? 0.1 : 0.2));
      const sameContrast = inner.likeness > 0.6 || (inner.match < 0.05 && score > 0.6);
      const pose = { affine, evidence, sameContrast };
      const twin = this.poses.findIndex((other) => this.#areAlike(affine, other.affine));
      if (twin < 0) this.poses.push(pose);
      else if (evidence > this.poses[twin].evidence) this.poses[twin] = pose;
    }
    this.poses.sort((a, b) => b.evidence - a.evidence);
  }
}

/** The best pose first, and then its rivals. The search widens until one convinces. */
export function findPoses(
  smaller: Pictures,
  larger: Pictures,
  start: Affine | null,
  unitMm: number,
  context: Context,
): Pose[] {
  const trials = new Trials(smaller, larger, unitMm, context);
  const { poses } = trials;
  if (start) {
    if (!trials.overlaps(start)) {
      throw new Problem(
        'The images do not overlap in the pose that they start from.',
        'Move them together, or leave out the start so that the pose is searched for.',
      );
    }
    trials.try([start], 1);
    return poses;
  }
  const search = new PoseSearch(smaller, larger, 2 * unitMm, context);
  const turns = spreadTurns(1000);
  const upright = [IDENTITY, ...turns.filter((turn) => degreesBetween(turn, IDENTITY) < 40)];
  trials.try([IDENTITY, ...search.guesses(upright, 1, 'deep', 3)], 1);
  if (poses[0].evidence > SURE) return poses;
  trials.try(search.guesses(turns, 1, 'deep', 24), 3);
  const [best, rival] = poses;
  if (best.evidence > Math.min(SURE, Math.max(0.2, DISTINCT * (rival?.evidence ?? 0))))
    return poses;
  // Half a head, a slab, or an animal of another size.
  for (const scale of [1, 0.85, 1.18]) {
    trials.try(search.guesses(turns, scale, 'anywhere', 40), 3);
    if (poses[0].evidence > SURE) break;
  }
  return poses;
}
