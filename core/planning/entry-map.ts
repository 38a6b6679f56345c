import { column, distance, type Vec3 } from '../geometry/affine.ts';
import { angleDeg, dot, minus, RADIANS, unit } from '../geometry/vectors.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { headFrame } from './frames.ts';
import { anglesIn, type Line } from './line.ts';
import { obstaclesOf, type Obstacle } from './obstacles.ts';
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

/** What the first vertex of a cube finds, for all of them. */
interface Cell {
  entryMm: Vec3;
  reach: number;
  /** The nearest first. */
  gaps: { obstacle: Obstacle; mm: number }[];
}

/** A path is nowhere farther from the cell's own than their entries are apart, which rules most obstacles out. */
function leastGapMm(cell: Cell, entryMm: Vec3, targetMm: Vec3, withinMm: number): number {
  const apartMm = distance(entryMm, cell.entryMm);
  let least = withinMm;
  for (const { obstacle, mm } of cell.gaps) {
    if (least <= 0 || mm - apartMm >= least) break;
    least = Math.min(least, obstacle.gapTo(entryMm, targetMm, least).mm);
  }
  return least;
}

function measure(plan: Plan, anatomy: Anatomy, skull: SkullSource, trajectory: Trajectory): Values {
  const [{ outer, thicknessMm }, { targetMm, probe }] = [skull, trajectory];
  const blank = (): Float32Array => new Float32Array(thicknessMm.length).fill(NaN);
  const [score, clearance, length, incidence, reach] = ENTRY_MEASURES.map(blank);
  const [obstacles, normals] = [obstaclesOf(plan, anatomy, trajectory), normalsOf(outer)];
  const [cells, radiusMm] = [new Map<number, Cell>(), probe.diameterMm / 2];
  const farMm = Math.max(FAR_MM, plan.marginMm + AMPLE_MM) + radiusMm;

  function cellAt(entryMm: Vec3): Cell {
    const key = entryMm.reduce((sum, mm) => 1024 * sum + (Math.floor(mm / CELL_MM) & 1023), 0);
    let cell = cells.get(key);
    if (!cell) {
      const gaps = obstacles
        .map((obstacle) => ({
          obstacle,
          mm: obstacle.gapTo(entryMm, targetMm, farMm + CELL_MM).mm,
        }))
        .sort((a, b) => a.mm - b.mm);
      cell = { entryMm, reach: reachAt(plan, skull, targetMm, entryMm), gaps };
      cells.set(key, cell);
    }
    return cell;
  }

  for (let v = 0; v < thicknessMm.length; v++) {
    const entryMm = pointAt(outer.points, v);
    if (!(thicknessMm[v] >= OPENING_MM) || !isOnVault(plan, skull, entryMm)) continue;
    const degrees = angleDeg(pointAt(normals, v), minus(entryMm, targetMm));
    const cell = degrees < 90 && cellAt(entryMm);
    if (!cell || Number.isNaN(cell.reach)) continue;
    clearance[v] = Math.max(0, leastGapMm(cell, entryMm, targetMm, farMm) - radiusMm);
    length[v] = distance(entryMm, targetMm);
    incidence[v] = degrees;
    reach[v] = cell.reach;
  }
  return { score, clearance, length, incidence, reach };
}

/** Any path that keeps the margin and its side scores above a half, and any other below. */
function rate(plan: Plan, { outer }: SkullSource, targetMm: Vec3, values: Values): void {
  const { score, clearance, length, incidence, reach } = values;
  const up = column(headFrame(plan).toWorld, 2);
  const shortestMm = length.reduce((least, mm) => (mm < least ? mm : least), Infinity);
  for (let v = 0; v < score.length; v++) {
    if (Number.isNaN(reach[v])) continue;
    const entryMm = pointAt(outer.points, v);
    const room = Math.min(1, clearance[v] / (plan.marginMm + AMPLE_MM));
    // A low entry lies under the temporal muscle, and near the ear bars.
    const upright = (1 + dot(up, unit(minus(entryMm, targetMm)))) / 2;
    const merit = room * upright * (shortestMm / length[v]) * Math.cos(incidence[v] * RADIANS);
    const isSafe =
      merit > 0 && clearance[v] >= plan.marginMm && !crossesMidline(plan, entryMm, targetMm);
    score[v] = (reach[v] * (merit + +isSafe)) / 2;
  }
}

/** Each is checked for itself, as its cell's answer may not be its own. */
function bestOf(plan: Plan, skull: SkullSource, targetMm: Vec3, values: Values): EntryMap['best'] {
  // Scores that differ only by rounding go by the vertices' order.
  const ranks = values.score.map((score) => Math.round(1e4 * score));
  const order: number[] = [];
  for (let v = 0; v < ranks.length; v++) if (ranks[v] > 0) order.push(v);
  order.sort((a, b) => ranks[b] - ranks[a]);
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
