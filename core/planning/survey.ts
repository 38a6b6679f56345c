import { distance, type Vec3 } from '../geometry/affine.ts';
import { angleDeg, minus, unit } from '../geometry/vectors.ts';
import type { Mesh } from '../mesh/surface.ts';
import { pointAt } from '../mesh/vertices.ts';
import { remembered } from '../remembered.ts';
import type { Line } from './line.ts';
import { obstaclesOf, type Obstacle } from './obstacles.ts';
import { isOnVault, middleOf, normalsOf, OPENING_MM, passageOf } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import { readingsFor } from './readings.ts';
import type { Anatomy, EntryMap, SkullSource } from './readouts.ts';

/** Cubes to the braincase's mean radius. One vertex of each tells whether the way is open and within reach. */
const CELLS = 20;
/** A vertex this near to a measured one takes its clearance, less the distance between them. */
const NEAR_MM = 0.35;
/** The line through a vertex must enter the skull this near to it. */
const SAME_MM = 0.1;

export interface Survey extends Omit<EntryMap['values'], 'score'> {
  /** The vertices whose clearance is their own. */
  measured: number[];
}

interface Cell {
  entryMm: Vec3;
  reach: number;
  /** From the path through `entryMm`, the nearest first. */
  gaps: { obstacle: Obstacle; mm: number }[];
  measured: { entryMm: Vec3; mm: number }[];
}

export const lineThrough = (targetMm: Vec3, entryMm: Vec3): Line => ({
  targetMm,
  out: unit(minus(entryMm, targetMm)),
});

/** 1 within the arm's reach, 0 beyond, and NaN if the line enters elsewhere or meets other bone. */
export function reachAt(plan: Plan, skull: SkullSource, targetMm: Vec3, entryMm: Vec3): number {
  const line = lineThrough(targetMm, entryMm);
  const passage = passageOf(skull, line);
  if (!passage || passage.boneAbove || passage.boneBelow) return NaN;
  if (distance(passage.entry.outerMm, entryMm) > SAME_MM) return NaN;
  return +(readingsFor(plan, line, entryMm)?.outOfReach.length === 0);
}

const meanRadiusMm = remembered((mesh: Mesh): number => {
  const [middleMm, count] = [middleOf(mesh), mesh.points.length / 3];
  let sum = 0;
  for (let v = 0; v < count; v++) sum += distance(pointAt(mesh.points, v), middleMm);
  return sum / count;
});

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

/** The path to the target from each outer vertex of the vault. Clearances end at `farMm`. */
export function surveyOf(
  plan: Plan,
  anatomy: Anatomy,
  skull: SkullSource,
  trajectory: Trajectory,
  farMm: number,
): Survey {
  const [{ outer, thicknessMm }, { targetMm, probe }] = [skull, trajectory];
  const blank = (): Float32Array => new Float32Array(thicknessMm.length).fill(NaN);
  const [clearance, length, incidence, reach] = [blank(), blank(), blank(), blank()];
  const [obstacles, normals] = [obstaclesOf(plan, anatomy, trajectory), normalsOf(outer)];
  const [cells, radiusMm] = [new Map<number, Cell>(), probe.diameterMm / 2];
  // Farther by NEAR_MM, so that a borrowed clearance can come to `farMm` too.
  const [withinMm, measured] = [farMm + radiusMm + NEAR_MM, [] as number[]];
  const cellMm = meanRadiusMm(skull.inner) / CELLS;

  function cellAt(entryMm: Vec3): Cell {
    const key = entryMm.reduce((sum, mm) => 1024 * sum + (Math.floor(mm / cellMm) & 1023), 0);
    let cell = cells.get(key);
    if (!cell) {
      const gaps = obstacles
        .map((obstacle) => ({
          obstacle,
          mm: obstacle.gapTo(entryMm, targetMm, withinMm + cellMm).mm,
        }))
        .sort((a, b) => a.mm - b.mm);
      cell = { entryMm, reach: reachAt(plan, skull, targetMm, entryMm), gaps, measured: [] };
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
    let near = cell.measured.findLast((other) => distance(other.entryMm, entryMm) < NEAR_MM);
    if (!near) {
      near = { entryMm, mm: leastGapMm(cell, entryMm, targetMm, withinMm) - radiusMm };
      cell.measured.push(near);
      measured.push(v);
    }
    clearance[v] = Math.max(0, Math.min(farMm, near.mm - distance(near.entryMm, entryMm)));
    length[v] = distance(entryMm, targetMm);
    incidence[v] = degrees;
    reach[v] = cell.reach;
  }
  return { clearance, length, incidence, reach, measured };
}
