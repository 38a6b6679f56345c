import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import type { Verdict } from '../../../core/transform/transform.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { LARGEST_BRAIN_MM3 } from '../../registration/subject.ts';
import { edgesOf } from './edges.ts';
import { outlineOf } from './outline.ts';
import { surroundingsOf, type Scans } from './surroundings.ts';

/** An edge this far from the outline counts for 0.6 of one on it. */
const SIGMA_MM = 1;
/** The leader's Dice with a mask of the same brain, even a loose one, is higher. */
const LEAST_DICE = 0.8;
/** A mask that is laid anywhere on a head finds less of an edge. */
const LEAST_EDGE = 0.05;

export interface Candidate {
  name: string;
  source: 'template' | 'network' | 'mask';
  /** On the T1's grid. */
  inside: Uint8Array;
  /** Of a template's alignment. */
  verdict?: Verdict;
}

export interface Ranked extends Candidate {
  volumeMm3: number;
  /** From 0 to 1: the mean strength of the brain's edge along the outline, the less the farther off it lies. */
  edge: number;
  /** The mean Dice with the other candidates that are admitted. Null if there is none. */
  agreement: number | null;
  /** Edge times agreement. */
  score: number;
  /** Why it is kept out of the vote. Null if it is admitted. */
  excluded: string | null;
}

export function diceOf(a: Uint8Array, b: Uint8Array): number {
  let [both, sum] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    both += a[at] & b[at];
    sum += a[at] + b[at];
  }
  return sum && (2 * both) / sum;
}

export function edgeScore(scans: Scans, inside: Uint8Array, context: Context): number {
  const around = surroundingsOf(scans, inside, context);
  const outline = outlineOf(around.heights, around.lattice, context);
  const { offsetsMm, strengths } = edgesOf(
    outline,
    around,
    { sigmaMm: SIGMA_MM, rounds: 2 },
    context,
  );
  const near = strengths.map((each, n) => each * Math.exp(-0.5 * (offsetsMm[n] / SIGMA_MM) ** 2));
  return near.reduce((sum, each) => sum + each, 0) / (near.length || 1);
}

function judged(scans: Scans, candidate: Candidate, context: Context): Ranked {
  const { inside, verdict } = candidate;
  let voxels = 0;
  for (let at = 0; at < inside.length; at++) voxels += inside[at];
  const volumeMm3 = voxels * voxelVolumeMm3(scans.t1.grid);
  const isSized = voxels > 0 && volumeMm3 <= LARGEST_BRAIN_MM3;
  const edge = isSized ? edgeScore(scans, inside, context) : 0;
  const flaws = [
    verdict === 'failed' && 'its alignment failed',
    voxels === 0 && 'it marks no voxel of the scan',
    !isSized && "it is larger than any macaque's brain",
    edge < LEAST_EDGE && 'its outline follows no edge of the scan',
  ];
  const excluded = flaws.find((flaw) => flaw !== false) ?? null;
  return { ...candidate, volumeMm3, edge, agreement: null, score: edge, excluded };
}

/** The best first, and those that are kept out of the vote last. */
export function rankCandidates(
  scans: Scans,
  candidates: readonly Candidate[],
  context: Context,
): Ranked[] {
  const rows = candidates.map((candidate) => judged(scans, candidate, context));
  const dices = rows.map(() => rows.map(() => 1));
  for (let a = 0; a < rows.length; a++)
    for (let b = 0; b < a; b++) dices[a][b] = dices[b][a] = diceOf(rows[a].inside, rows[b].inside);
  const admitted = (): number[] => [...rows.keys()].filter((n) => !rows[n].excluded);

  // An eye has a sharp edge too. A template that fits the scan is known to lie on the brain.
  const isKnown = (n: number): number => +(rows[n].verdict === 'good');
  const support = (n: number): number =>
    rows[n].edge * admitted().reduce((sum, other) => sum + dices[n][other] * rows[other].edge, 0);
  const [leader] = admitted().sort((a, b) => isKnown(b) - isKnown(a) || support(b) - support(a));
  for (const n of admitted()) {
    if (dices[leader][n] >= LEAST_DICE) continue;
    rows[n].excluded = `its Dice with ${rows[leader].name} is only ${rounded(dices[leader][n], 2)}`;
  }
  rows.forEach((row, n) => {
    const others = admitted().filter((other) => other !== n);
    if (others.length === 0) return;
    row.agreement = others.reduce((sum, other) => sum + dices[n][other], 0) / others.length;
    row.score = row.edge * row.agreement;
  });
  return rows.sort((a, b) => +!!a.excluded - +!!b.excluded || b.score - a.score);
}
