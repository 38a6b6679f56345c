import { perAxis, transformPoint, type Vec3 } from '../../geometry/affine.ts';
import { corners } from '../../geometry/grid.ts';
import { stepped, times } from '../../geometry/vectors.ts';
import { countTogether } from '../../labels/census.ts';
import { withDescendants } from '../../labels/hierarchy.ts';
import { alongRay } from '../../mesh/ray.ts';
import { crossingsAlong } from '../crossings.ts';
import { hitsOn } from '../path.ts';
import type { Plan, Structure } from '../plan.ts';
import type { ChamberProfile } from '../profiles.ts';
import type { Hole, LabelSource, SkullSource } from '../readouts.ts';
import { withinStructure } from '../targets.ts';
import { heightOver, type Site } from './site.ts';

export type Spans = (topMm: Vec3) => Hole['spans'];

/** The stretches within a structure below each place of a chamber's top. */
export function spansBelow(plan: Plan, top: Site, atlas: LabelSource, structure: Structure): Spans {
  const ids = withDescendants(atlas.table, [structure.label]);
  const box = countTogether(atlas.census, ids)?.box;
  if (!box) return () => [];
  // Only the depths of the structure's box are walked.
  const wide = { min: perAxis((a) => box.min[a] - 1), max: perAxis((a) => box.max[a] + 1) };
  const depths = corners(wide).map((at) => -heightOver(top, transformPoint(atlas.grid.affine, at)));
  const [startMm, endMm] = [Math.min(...depths), Math.max(...depths)].map((mm) => Math.max(0, mm));
  const [isWithin, way] = [withinStructure(plan, atlas, structure), times(top.out, -1)];
  return (topMm) => {
    const ray = { fromMm: stepped(topMm, way, startMm), way };
    const spans: Hole['spans'] = [];
    for (const { id, fromMm, toMm } of crossingsAlong(plan, atlas, ray, endMm - startMm)) {
      if (!ids.has(id) || !isWithin(alongRay(ray, (fromMm + toMm) / 2))) continue;
      const last = spans.at(-1);
      if (last?.toMm === startMm + fromMm) last.toMm = startMm + toMm;
      else spans.push({ fromMm: startMm + fromMm, toMm: startMm + toMm });
    }
    return spans;
  };
}

/** Those that lie wholly within the bore, as they are read from above: the front row first, from the left. */
export function holesOf(
  { inner }: SkullSource,
  { atMm, out, right, front }: Site,
  { innerDiameterMm, pitchMm, holeMm }: ChamberProfile,
  spansOf: Spans,
): Hole[] {
  const reach = (innerDiameterMm - holeMm) / 2 / pitchMm + 1e-9;
  const [most, holes] = [Math.floor(reach), [] as Hole[]];
  for (let row = most; row >= -most; row--) {
    for (let column = 0 - most; column <= most; column++) {
      if (Math.hypot(column, row) > reach) continue;
      const topMm = stepped(stepped(atMm, right, column * pitchMm), front, row * pitchMm);
      const dura = hitsOn(inner, topMm, times(out, -1)).at(0);
      const duraMm = dura && !dura.leaves ? dura.distanceMm : null;
      holes.push({ column, row, topMm, duraMm, spans: spansOf(topMm) });
    }
  }
  return holes;
}
