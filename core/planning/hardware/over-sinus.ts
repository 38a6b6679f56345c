import { distance, transformPoint, type Vec3 } from '../../geometry/affine.ts';
import { dot, minus, unit } from '../../geometry/vectors.ts';
import { fixed } from '../coordinates.ts';
import { headFrame } from '../frames.ts';
import { sinusOf } from '../hazards.ts';
import type { Plan } from '../plan.ts';
import type { SkullSource } from '../readouts.ts';

/** How far a place lies past either end of a path, along it. */
function pastEnds(path: Vec3[], worldMm: Vec3): number {
  const gaps = path.map((at) => distance(at, worldMm));
  const nearest = gaps.indexOf(Math.min(...gaps));
  if (nearest > 0 && nearest < path.length - 1) return 0;
  const [end, before] = [path[nearest], path[nearest ? nearest - 1 : 1]];
  return Math.max(0, dot(minus(worldMm, end), unit(minus(end, before))));
}

/**
 * `edgeMm` are places all round the edge of a cut. The bone between them and the sinus is no
 * clearance, so only the way to the side counts, and that past the sinus's ends.
 */
export function sinusWarning(
  plan: Plan,
  skull: SkullSource,
  what: string,
  edgeMm: Vec3[],
): string | false {
  const [sinus, { toFrame }] = [sinusOf(plan, skull), headFrame(plan)];
  if (sinus.length < 2) return false;
  const gaps = edgeMm.map((at) => Math.hypot(transformPoint(toFrame, at)[0], pastEnds(sinus, at)));
  const gapMm = Math.min(...gaps) - plan.sinusWidthMm / 2;
  if (gapMm < 1e-4) return `${what} lies over the midline sinus.`;
  return (
    gapMm < plan.marginMm - 1e-4 &&
    `${what} lies ${fixed(Math.floor(10 * gapMm + 1e-3) / 10)} mm from the midline sinus, within the margin of ${plan.marginMm} mm.`
  );
}
