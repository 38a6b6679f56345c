import { distance, type Vec3 } from '../geometry/affine.ts';
import { angleDeg, minus, RADIANS, unit } from '../geometry/vectors.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { anglesIn, type Line } from './line.ts';
import { obstaclesOf } from './obstacles.ts';
import { isOnVault, normalsOf, OPENING_MM, passageOf } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import { readingsFor } from './readings.ts';
import { ENTRY_MEASURES } from './readouts.ts';
import type { Anatomy, EntryMap, EntryMeasure, SkullSource } from './readouts.ts';
import { crossesMidline } from './warnings.ts';

/** The map tells no clearances apart beyond this, or beyond the margin and `AMPLE_MM`. */
const FAR_MM = 5;
/** More room than this beyond the margin scores no better. */
const AMPLE_MM = 2;
/** One vertex of each cube this wide answers for the rest whether the way is open and within reach. */
const CELL_MM = 1.5;
const [BEST, APART_MM] = [5, 6];
/** The line through a vertex must enter the skull this near to it. */
const SAME_MM = 0.1;

type Values = EntryMap['values'];

const lineThrough = (targetMm: Vec3, entryMm: Vec3): Line => ({
  targetMm,
  out: unit(minus(entryMm, targetMm)),
});

/** 1 within the arm's reach, 0 beyond, and NaN if the line enters elsewhere or meets other bone. */
function reachAt(plan: Plan, skull: SkullSource, targetMm: Vec3, entryMm: Vec3): number {
  const line = lineThrough(targetMm, entryMm);
  const passage = passageOf(skull, line);
  if (!passage || passage.boneAbove || passage.boneBelow) return NaN;
  if (distance(passage.entry.outerMm, entryMm) > SAME_MM) return NaN;
  return +(readingsFor(plan, line, entryMm)?.outOfReach.length === 0);
}

function measure(plan: Plan, anatomy: Anatomy, skull: SkullSource, trajectory: Trajectory): Values {
  const [{ outer, thicknessMm }, { targetMm, probe }] = [skull, trajectory];
  const blank = (): Float32Array => new Float32Array(thicknessMm.length).fill(NaN);
  const [score, clearance, length, incidence, reach] = ENTRY_MEASURES.map(blank);
  const [obstacles, normals] = [obstaclesOf(plan, anatomy, trajectory), normalsOf(outer)];
  const [cells, radiusMm] = [new Map<number, number>(), probe.diameterMm / 2];
  for (let v = 0; v < thicknessMm.length; v++) {
    const entryMm = pointAt(outer.points, v);
    if (!(thicknessMm[v] >= OPENING_MM) || !isOnVault(plan, skull, entryMm)) continue;
    const degrees = angleDeg(pointAt(normals, v), minus(entryMm, targetMm));
    if (degrees >= 90) continue;
    const cell = entryMm.reduce((key, mm) => 1024 * key + (Math.floor(mm / CELL_MM) & 1023), 0);
    reach[v] = cells.get(cell) ?? reachAt(plan, skull, targetMm, entryMm);
    cells.set(cell, reach[v]);
    if (Number.isNaN(reach[v])) continue;
    let mm = Math.max(FAR_MM, plan.marginMm + AMPLE_MM) + radiusMm;
    for (const { gapTo } of obstacles)
      if (mm > radiusMm) mm = Math.min(mm, gapTo(entryMm, targetMm, mm).mm);
    clearance[v] = Math.max(0, mm - radiusMm);
    length[v] = distance(entryMm, targetMm);
    incidence[v] = degrees;
  }
  return { score, clearance, length, incidence, reach };
}

/** Any path that keeps the margin and its side scores above a half, and any other below. */
function rate(plan: Plan, { outer }: SkullSource, targetMm: Vec3, values: Values): void {
  const { score, clearance, length, incidence, reach } = values;
  const shortestMm = length.reduce((least, mm) => (mm < least ? mm : least), Infinity);
  for (let v = 0; v < score.length; v++) {
    if (Number.isNaN(reach[v])) continue;
    const room = Math.min(1, clearance[v] / (plan.marginMm + AMPLE_MM));
    const merit = room * (shortestMm / length[v]) * Math.cos(incidence[v] * RADIANS);
    const isSafe =
      merit > 0 &&
      clearance[v] >= plan.marginMm &&
      !crossesMidline(plan, pointAt(outer.points, v), targetMm);
    score[v] = (reach[v] * (merit + +isSafe)) / 2;
  }
}

/** Each is checked for itself, as its cell's answer may not be its own. */
function bestOf(plan: Plan, skull: SkullSource, targetMm: Vec3, values: Values): EntryMap['best'] {
  // Scores that differ only by rounding go by the vertices' order.
  const ranks = Int32Array.from(values.score, (score) => Math.round(1e4 * score));
  const order = [...ranks.keys()].filter((v) => ranks[v] > 0).sort((a, b) => ranks[b] - ranks[a]);
  const best: EntryMap['best'] = [];
  for (const v of order) {
    const entryMm = pointAt(skull.outer.points, v);
    if (best.some((other) => distance(other.entryMm, entryMm) < APART_MM)) continue;
    if (reachAt(plan, skull, targetMm, entryMm) !== 1) continue;
    const own = Object.fromEntries(ENTRY_MEASURES.map((name) => [name, values[name][v]]));
    const angles = anglesIn(plan, lineThrough(targetMm, entryMm));
    if (best.push({ entryMm, ...angles, ...(own as Record<EntryMeasure, number>) }) === BEST) break;
  }
  return best;
}

export function entryMap(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): EntryMap {
  const [{ skull }, { targetMm }] = [anatomy, trajectory];
  if (!skull) throw new Problem('The entry map needs a skull.', 'Make one from a CT or a T1.');
  const values = measure(plan, anatomy, skull, trajectory);
  rate(plan, skull, targetMm, values);
  return { values, best: bestOf(plan, skull, targetMm, values) };
}
