import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import type { Progress } from '../../../core/flattening/descent.ts';
import { globeOf, mirrored, unitGlobe, type Globe } from '../../../core/flattening/globe.ts';
import { reliefOf, type Relief } from '../../../core/flattening/relief.ts';
import { untangled } from '../../../core/flattening/rounding.ts';
import type { VertexData } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { rounded } from '../../../core/wording.ts';
import { reportProgress, type Control } from '../../../native/control.ts';
import { registerSpheres, type Registered } from '../../spheres/registering.ts';
import { depthOf, sphereOf } from '../../spheres/sphere.ts';
import { onInput, type Named } from '../ports.ts';
import { requireFitting, requireFolded } from './hemispheres.ts';
import { MIRROR_FIELD, type Hemisphere } from './spheres.ts';

export const MATCHING = z.object({
  ...MIRROR_FIELD,
  stiffness: field(z.number().min(0.01).max(100).default(1.5), {
    label: 'Stiffness',
    summary: 'How much the warp avoids distortion at the cost of the match.',
    advanced: true,
  }),
  rigid: field(z.boolean().default(false), {
    label: 'Rigid',
    summary: 'Only turn the sphere.',
    advanced: true,
  }),
});

/** A sphere with its sulcal depth, or a folded surface, which gives both. */
type Source = Hemisphere & { depth?: Named<VertexData> };

/**
 * Either will do. Two templates correlate by 0.8 once turned and by 0.95 once warped, and by 0.3
 * and 0.75 if one has the wrong side or sign.
 */
const ENOUGH = { turned: 0.5, after: 0.9 };

function requireUsable(source: Source): void {
  const { path, value, depth, side } = source;
  if (depth) requireFitting(depth, source, side);
  if (depth?.value.kind === 'labels')
    throw new Problem(`${depth.path}: It holds labels.`, 'Give a map of sulcal depth.');
  if (!globeOf(value)) requireFolded(source);
  else if (!depth) {
    throw new Problem(
      `${path}: It is a sphere, and its sulcal depth is not given.`,
      'Give the map that "earbar surface sphere --depth" writes, or the folded surface instead.',
    );
  }
}

function reliefFrom(source: Source, mirror: boolean, progress: Progress): Relief {
  const { value, depth } = source;
  const globe: Globe = onInput(source, () => {
    const given = globeOf(value);
    return given ? untangled(given) : unitGlobe(sphereOf(value, progress));
  });
  const values = depth ? Float32Array.from(depth.value.maps[0].values) : depthOf(value);
  return onInput(depth ?? source, () => reliefOf(mirror ? mirrored(globe) : globe, values));
}

export interface Match {
  registered: Registered;
  moving: Globe;
  fixed: Globe;
  line: string;
  failure?: string;
}

export function match(
  sources: [moving: Source, fixed: Source],
  { mirror, ...settings }: z.output<typeof MATCHING>,
  control: Control,
): Match {
  sources.forEach(requireUsable);
  const third = (n: number) => (fraction: number) => reportProgress(control, (n + fraction) / 3);
  const [moving, fixed] = sources.map((each, n) => reliefFrom(each, mirror && n === 0, third(n)));
  const registered = registerSpheres(moving, fixed, settings, third(2));
  const { turned, after } = registered.correlation;
  const warped = settings.rigid ? '' : `, and by ${rounded(after, 2)} after the warp`;
  return {
    registered,
    moving,
    fixed,
    line: `The sulcal depths correlate by ${rounded(turned, 2)} after a turn of ${rounded(registered.turnDegrees, 0)}°${warped}.`,
    failure:
      turned >= ENOUGH.turned || after >= ENOUGH.after
        ? undefined
        : 'The folds do not match. Check the sides, that no surface is inflated, and that depth has the same sign in both maps.',
  };
}
