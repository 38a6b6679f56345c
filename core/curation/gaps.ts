import { transformPoint, type Axis } from '../geometry/affine.ts';
import { TIE_NUDGE_MM } from '../geometry/grid.ts';
import { sidedRuns } from '../labels/pieces.ts';
import { runsOf } from '../labels/runs.ts';
import type { Window } from '../labels/window.ts';
import { stackOf, type Gap, type Stack } from './stacks.ts';

/** The voxels of a shape that are filled between on their own, and the x that they may reach. */
interface Part {
  mask: Uint8Array;
  reaches: (xMm: number) => boolean;
}

/** The two sides of a bilateral id are often drawn on different slices. */
function hemispheresOf(window: Window, whole: Uint8Array, midlineMm: number): Part[] {
  const [{ starts, lengths }, sides] = sidedRuns(window, runsOf(whole, window.dims[0]), midlineMm);
  return [...new Set(sides)].map((side) => {
    const mask = new Uint8Array(whole.length);
    starts.forEach((start, n) => sides[n] === side && mask.fill(1, start, start + lengths[n]));
    return { mask, reaches: (xMm) => xMm - midlineMm + TIE_NUDGE_MM < 0 === (side === 'left') };
  });
}

/** A part's stack, with only the gaps that are to be filled. */
export interface Plan extends Part, Stack {
  normal: Axis;
  /** How many gaps are left for their width. */
  wide: number;
}

export interface GapRules {
  normals: readonly Axis[];
  widestMm: number;
  /** Null takes both hemispheres as one shape. */
  midlineMm: number | null;
}

const widthOf = ({ depths }: Gap): number => depths[1] - depths[0];

/** In the planes with the most gaps. */
function planOf(window: Window, part: Part, { normals, widestMm }: GapRules): Plan {
  const plans = normals.map((normal) => {
    const stack = stackOf(window, part.mask, normal, widestMm);
    const gaps = stack.gaps.filter((gap) => widthOf(gap) <= widestMm + TIE_NUDGE_MM);
    return { ...part, ...stack, normal, gaps, wide: stack.gaps.length - gaps.length };
  });
  return plans.reduce((best, plan) => (plan.gaps.length > best.gaps.length ? plan : best));
}

/** What to fill of a shape. Sagittal slices that go on evenly across the midline are joined there too. */
export function plansFor(window: Window, whole: Uint8Array, rules: GapRules): Plan[] {
  const [{ midlineMm }, both] = [rules, { mask: whole, reaches: () => true }];
  if (midlineMm === null) return [planOf(window, both, rules)];
  const plans = hemispheresOf(window, whole, midlineMm).map((half) => planOf(window, half, rules));
  const widths = plans.flatMap(({ normal, gaps }) => (normal === 0 ? gaps.map(widthOf) : []));
  if (plans.length < 2 || widths.length === 0) return plans;
  const across = planOf(window, both, { ...rules, normals: [0] });
  const centreMm = transformPoint(window.affine, [
    window.dims[0] / 2,
    window.dims[1] / 2,
    window.dims[2] / 2,
  ]);
  const [, , depth] = transformPoint(across.toPlane, [midlineMm, centreMm[1], centreMm[2]]);
  const gaps = across.gaps.filter(
    (gap) =>
      gap.depths[0] < depth + TIE_NUDGE_MM &&
      gap.depths[1] > depth - TIE_NUDGE_MM &&
      widthOf(gap) <= 1.01 * Math.max(...widths),
  );
  return [...plans, { ...across, gaps, wide: 0, passed: 0 }];
}
