import type { Affine } from '../../core/geometry/affine.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { Problem } from '../../core/problem.ts';
import type { Warp } from '../../core/transform/transform.ts';
import { frameOf, newVolume, type Volume } from '../../core/volume.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { WITH_TENSOR, WITH_TRACE } from '../../native/matching.ts';
import { Comparer } from '../registration/comparing.ts';
import { deform } from '../registration/deforming.ts';
import { buildLevel } from '../registration/level.ts';
import { refine } from '../registration/linear.ts';
import { Pictures } from '../registration/pictures.ts';
import { deformationFor, planFor } from '../registration/plan.ts';
import { resampleAtlas } from '../registration/resample.ts';
import { asWarp, type Shifts } from '../registration/shifts.ts';
import { surveySubject, type Subject } from '../registration/subject.ts';

const SETTINGS = { type: 'nonlinear', metric: 'mi' } as const;
const WARP_STEPS = 20;
/** Even a label as dark as the MRI's background must stand out from no label. */
const SHADES = { darkest: 80, brightest: 255 };

/** Ids are not numbers to interpolate, so each label is shown as bright as the MRI is within it. */
function shaded(atlas: Atlas, affine: Affine, mri: Subject, context: Context): Volume {
  const [{ volume, intensities }] = mri.channels;
  const [{ ids }, values] = [
    resampleAtlas(atlas, [affine], volume, 0, context),
    frameOf(volume, 0),
  ];
  const totals = new Map<number, { sum: number; count: number }>();
  ids.forEach((id, at) => {
    if (id === 0 || !Number.isFinite(values[at])) return;
    const { sum, count } = totals.get(id) ?? { sum: 0, count: 0 };
    totals.set(id, { sum: sum + values[at], count: count + 1 });
  });
  if (totals.size === 0) {
    throw new Problem('The labels do not overlap the MRI.', 'Give landmarks on both.');
  }
  const { low, high } = intensities;
  const shadeOf = (id: number): number => {
    const { sum, count } = totals.get(id) ?? { sum: low, count: 1 };
    const shade = (SHADES.brightest * (sum / count - low)) / (high - low);
    return id && Math.max(SHADES.darkest, Math.min(SHADES.brightest, shade));
  };
  const shades = new Uint8Array(atlas.ids.length);
  for (let at = 0, last = 0, shade = 0; at < shades.length; at++) {
    if (atlas.ids[at] !== last) shade = shadeOf((last = atlas.ids[at]));
    shades[at] = shade;
  }
  return newVolume(atlas.grid, shades);
}

export interface Match {
  /** From the MRI to the labels. A point goes through the warp first. */
  affine: Affine;
  warp: Warp | null;
  /** The squared local correlation before the warp, which could make a wrong pose look right. */
  agreement: number;
}

/** Reveley et al. (2017), step 2: improves an affine by mutual information, and warps a little. */
export function matchToMri(
  atlas: Atlas,
  mri: Volume,
  start: Affine,
  warps: boolean,
  context: Context,
): Match {
  const fixed = surveySubject('fixed', [mri], undefined, context);
  const moving = surveySubject(
    'moving',
    [shaded(atlas, start, fixed, context)],
    undefined,
    context,
  );
  const plan = planFor(fixed, moving, SETTINGS);
  const [resting, pulled] = [fixed, moving].map((s) => new Pictures(s, plan.finestMm, context));
  let [affine, agreement] = [start, 0];
  const comparerAt = (mm: number, terms: typeof WITH_TENSOR | typeof WITH_TRACE): Comparer =>
    new Comparer(buildLevel(resting, pulled, mm, context, { toSmaller: affine }), terms, context);
  const methodAt = deformationFor.bind(null, 'mi', false, SETTINGS, plan);
  for (const mm of plan.levelsMm) {
    const [comparer, { comparison }] = [comparerAt(mm, WITH_TENSOR), methodAt(mm)];
    const refinement = { freedom: 'affine', comparison, mostSteps: 20, tolerance: 0.01 } as const;
    affine = refine(comparer, affine, refinement, context);
    agreement = comparer.agreementAt(affine, comparison).match;
  }
  reportProgress(context.control, 0.3);
  let shifts: Shifts | null = null;
  for (const mm of warps ? plan.levelsMm.slice(-2) : []) {
    const deformation = { ...methodAt(mm), steps: WARP_STEPS };
    shifts = deform(comparerAt(mm, WITH_TRACE), affine, shifts, deformation, context);
  }
  return { affine, warp: shifts && asWarp(shifts, context), agreement };
}
