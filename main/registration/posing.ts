import { IDENTITY, type Affine } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import type { Context } from '../../native/control.ts';
import type { Pictures } from './pictures.ts';
import { degreesBetween, spreadTurns, taking } from '../../core/transform/rigid.ts';
import { PoseSearch } from './search.ts';
import { DISTINCT, SURE, Trials, type Pose } from './trials.ts';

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
  // Two stripped brains that are both upright need no search.
  if (smaller.subject.isStripped && larger.subject.isStripped) {
    const [from, to] = [smaller, larger].map(({ subject }) => subject.region.centreMm);
    trials.try([taking(IDENTITY, from, to)], 1);
    if (poses[0].evidence > 1.5 * SURE) return poses;
  }
  const search = new PoseSearch(smaller, larger, 2 * unitMm, context);
  const turns = spreadTurns(1000);
  const slight = [IDENTITY, ...turns.filter((turn) => degreesBetween(turn, IDENTITY) < 40)];
  trials.try([IDENTITY, ...search.guesses(slight, 1, 'deep', 3)], 1);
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
