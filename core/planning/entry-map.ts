import { column, distance, type Vec3 } from '../geometry/affine.ts';
import { dot, RADIANS } from '../geometry/vectors.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { headFrame } from './frames.ts';
import { anglesIn } from './line.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Anatomy, EntryMap, SkullSource } from './readouts.ts';
import { lineThrough, reachAt, surveyOf, type Survey } from './survey.ts';
import { crossesMidline } from './warnings.ts';

const FAR_MM = 5;
/** More room than this beyond the margin scores no better. */
const AMPLE_MM = 2;
const [BEST, APART_MM] = [5, 6];

/** The map tells no clearances apart beyond this. */
export const mostClearanceMm = ({ marginMm }: Plan): number =>
  Math.max(FAR_MM, marginMm + AMPLE_MM);

/** A path within reach that keeps the margin and its side scores above a half, and any other below. */
function scoresOf(
  plan: Plan,
  { outer }: SkullSource,
  targetMm: Vec3,
  survey: Survey,
): Float32Array {
  const { clearance, length, incidence, reach } = survey;
  const up = column(headFrame(plan).toWorld, 2);
  const shortestMm = length.reduce((least, mm) => (mm < least ? mm : least), Infinity);
  return reach.map((within, v) => {
    if (within !== 1) return within;
    const entryMm = pointAt(outer.points, v);
    const room = Math.min(1, clearance[v] / (plan.marginMm + AMPLE_MM));
    // A low entry lies under the temporal muscle, and near the ear bars.
    const upright = (1 + dot(up, lineThrough(targetMm, entryMm).out)) / 2;
    const merit = room * upright * (shortestMm / length[v]) * Math.cos(incidence[v] * RADIANS);
    const isClear = merit > 0 && clearance[v] >= plan.marginMm;
    return (merit + +(isClear && !crossesMidline(plan, entryMm, targetMm))) / 2;
  });
}

export function entryMap(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): EntryMap {
  const [{ skull }, { targetMm }] = [anatomy, trajectory];
  if (!skull) throw new Problem('The entry map needs a skull.', 'Make one from a CT or a T1.');
  const farMm = mostClearanceMm(plan);
  const survey = surveyOf(plan, anatomy, skull, trajectory, farMm);
  const { measured, clearance, length, incidence, reach } = survey;
  const score = scoresOf(plan, skull, targetMm, survey);
  // Scores that differ only by rounding go by the vertices' order.
  const ranks = score.map((each) => Math.round(1e4 * each));
  const best: EntryMap['best'] = [];
  for (const v of measured.filter((each) => ranks[each] > 0).sort((a, b) => ranks[b] - ranks[a])) {
    const entryMm = pointAt(skull.outer.points, v);
    if (best.some((other) => distance(other.entryMm, entryMm) < APART_MM)) continue;
    // Its reach may be a neighbour's.
    if (reachAt(plan, skull, targetMm, entryMm) !== 1) continue;
    const own = { clearance: clearance[v], length: length[v], incidence: incidence[v], reach: 1 };
    const angles = anglesIn(plan, lineThrough(targetMm, entryMm));
    if (best.push({ entryMm, ...angles, score: score[v], ...own }) === BEST) break;
  }
  return { values: { score, clearance, length, incidence, reach }, best };
}
