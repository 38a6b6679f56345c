import { maskWhere } from '../../core/labels/window.ts';
import { Problem } from '../../core/problem.ts';
import { toFixed } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import { valuesOf } from '../registration/resample.ts';
import type { Anatomy, Step, Work } from './anatomy.ts';
import { denoise } from './bias/denoise.ts';
import { imageLike } from './bias/images.ts';
import { capVessels, scaleWhite } from './bias/levels.ts';
import { correctBias } from './bias/n4.ts';
import { correctPair, ratioImage } from './bias/pair.ts';
import { insideOf } from './given.ts';
import { WHITE } from './tissue/classes.ts';
import { classifyTissues, TISSUE_DEFAULTS } from './tissue/classify.ts';
import { priorsOf, type Priors } from './tissue/priors.ts';

export function priorsFor({ transform }: Anatomy, { animal, kept, context }: Work): Priors | null {
  if (kept.priors === undefined)
    kept.priors = priorsOf(animal.template, toFixed(transform), context);
  return kept.priors;
}

function over(image: Volume, field: Volume, factor = 1): Volume {
  const [values, gains] = [valuesOf(image, 0, true), valuesOf(field, 0, false)];
  for (let at = 0; at < values.length; at++) values[at] *= factor / gains[at];
  return imageLike(image, values);
}

function withoutNoise(image: Volume, mask: Uint8Array, work: Work): Volume {
  if (!work.settings.denoise) return image;
  const { denoised, sigma } = denoise(image, work.context, { mask });
  work.findings.noiseSigma = sigma;
  return denoised;
}

export const cleanOf = ({ denoised, corrected, mask }: Anatomy, work: Work): Volume =>
  denoised ?? withoutNoise(corrected, insideOf(mask), work);

export const correcting: Step = {
  title: 'Correcting the bias',
  makes: ['corrected'],
  cost: 5,
  run(earlier, work) {
    const [{ settings, given, context }, { t2 }] = [work, earlier];
    if (settings.bias === 't1t2' && !t2)
      throw new Problem('The bias of T1 and T2 needs a T2.', 'Give one, or correct by N4.');
    const [scan, mask] = [work.animal.scan, insideOf(earlier.mask)];
    const clean = withoutNoise(scan, mask, work);
    const { capped } = capVessels(clean, { mask });
    const { field } =
      t2 && settings.bias === 't1t2'
        ? correctPair(capped, t2, context, { mask })
        : correctBias(capped, context, { mask });
    const white = given.tissue && maskWhere(given.tissue.ids, (id) => id === WHITE);
    const corrected = over(scan, field);
    const scaled = white && scaleWhite(corrected, white, settings.whiteMean);
    const denoised = over(clean, field, scaled?.factor);
    return { corrected: scaled?.scaled ?? corrected, field, denoised };
  },
};

export const classifying: Step = {
  title: 'Classifying tissues',
  makes: ['tissue'],
  cost: 8,
  run(earlier, work) {
    const { animal, settings, given, findings, warnings, context } = work;
    const [mask, t1] = [insideOf(earlier.mask), cleanOf(earlier, work)];
    const priors = settings.priorWeight > 0 ? priorsFor(earlier, work) : null;
    if (settings.priorWeight > 0 && !priors)
      work.omissions.push(`${animal.template.name} has no tissue classes, so no priors were used.`);
    const others = earlier.t2 ? [correctBias(earlier.t2, context, { mask }).corrected] : [];
    const { tissue, probabilities, contrast, ...found } = classifyTissues(
      { t1, others, mask, priors },
      { ...TISSUE_DEFAULTS, priorWeight: settings.priorWeight },
      context,
    );
    findings.contrast = contrast;
    warnings.push(...found.warnings);
    if (given.corrected || !earlier.field) return { tissue, probabilities, denoised: t1 };

    const [first, gains] = [valuesOf(earlier.field, 0, false), valuesOf(found.field, 0, false)];
    for (let at = 0; at < gains.length; at++) gains[at] *= first[at];
    const field = imageLike(t1, gains);
    const white = maskWhere(tissue.ids, (id) => id === WHITE);
    const { scaled, factor } = scaleWhite(over(work.animal.scan, field), white, settings.whiteMean);
    const denoised = valuesOf(found.corrected, 0, false);
    for (let at = 0; at < denoised.length; at++) denoised[at] *= factor;
    return { tissue, probabilities, field, corrected: scaled, denoised: imageLike(t1, denoised) };
  },
};

export const dividing: Step = {
  title: 'Dividing the T1 by the T2',
  makes: ['ratio'],
  cost: 0.2,
  isWanted: ({ animal, given }) => (animal.t2 ?? given.t2) !== undefined,
  run: (earlier, work) => ({
    ratio:
      earlier.t2 && ratioImage(work.animal.scan, earlier.t2, work.context, insideOf(earlier.mask)),
  }),
};
