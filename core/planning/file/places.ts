import { column, type Vec3 } from '../../geometry/affine.ts';
import { times, unit } from '../../geometry/vectors.ts';
import { alongRay } from '../../mesh/ray.ts';
import { treeOf } from '../../mesh/tree.ts';
import { Problem } from '../../problem.ts';
import { placeIn } from '../coordinates.ts';
import type { Plan } from '../plan.ts';
import type { SkullSource } from '../readouts.ts';
import { requireFrame } from './frames.ts';
import type { Place } from './schema.ts';

const HIGH_MM = 1000;

/** `skull` is given for a place that may leave out its DV, and is null if the plan has none. */
export function worldOf(plan: Plan, place: Place, skull?: SkullSource | null): Vec3 {
  if (Array.isArray(place)) return place;
  const [frame, { ap, ml, dv }] = [requireFrame(plan, place.frame ?? plan.frame), place];
  if (dv !== undefined) return placeIn(frame, { ap, ml, dv });
  if (!skull)
    throw new Problem('It has no "dv".', `Give one${skull === null ? ', or a skull' : ''}.`);
  const way = times(unit(column(frame.toWorld, 2)), -1);
  const down = { fromMm: placeIn(frame, { ap, ml, dv: HIGH_MM }), way };
  const hit = treeOf(skull.outer).first(down);
  if (hit) return alongRay(down, hit.distanceMm);
  throw new Problem(`No skull lies at AP ${ap}, ML ${ml}.`, 'Check the numbers and the frame.');
}
