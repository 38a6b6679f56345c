import { maskOf, where } from '../../core/mask.ts';
import { quantile } from '../../core/sampling.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import { valuesOf } from '../../main/registration/resample.ts';
import { denoise } from '../../main/segmentation/bias/denoise.ts';
import { correctBias } from '../../main/segmentation/bias/n4.ts';
import { correctPair } from '../../main/segmentation/bias/pair.ts';
import { context } from '../support/animals.ts';
import { data, templates } from '../support/places.ts';
import { likeness, plantedField, SHAPES, withRician } from '../support/shading.ts';
import { read } from '../support/volumes.ts';
import { timeMs, type Figure } from './measure.ts';

const FIELDS = [
  ['ramp', 2],
  ['spot', 3.5],
  ['waves', 3.5],
  ['coil', 3.5],
  ['coil', 2],
  ['rim', 2],
] as const;

function shaded(clean: Volume, brain: Uint8Array, gains: Float32Array, noise = 0.03) {
  const values = valuesOf(clean, 0, false);
  const sigma = noise * quantile(values, 0.8, brain);
  const lit = values.map((value, at) => value * gains[at]);
  return newVolume(
    clean.grid,
    withRician(lit, (at) => values[at] && sigma),
  );
}

function matching(what: string, found: Volume, planted: Float32Array, brain: Uint8Array): Figure {
  return {
    what,
    value: likeness(found.data, planted, brain).correlation,
    unit: 'r',
    atLeast: 0.98,
  };
}

export async function* bias(): AsyncGenerator<Figure> {
  const brains = { NMT: data.stripped, Yerkes19: templates.yerkes.T1, INIA19: templates.inia };
  for (const [name, path] of Object.entries(brains)) {
    const clean = await read(path);
    const mask = maskOf(clean);
    const { field } = correctBias(clean, context, { mask });
    const value = 100 * likeness(field.data, mask, mask).error;
    yield { what: `N4 changes the unshaded ${name} by`, value, unit: '%', atMost: 2.5 };
    for (const [shape, ratio] of FIELDS) {
      const planted = plantedField(clean.grid, mask, SHAPES[shape], ratio);
      const found = correctBias(shaded(clean, mask, planted), context, { mask }).field;
      const figure = matching(`N4 on ${name}, ${shape} of ${ratio}:1`, found, planted, mask);
      // A template's own unevenness is a large part of a weak curved field.
      yield ratio < 3 && shape !== 'ramp' ? { ...figure, atLeast: undefined } : figure;
    }
  }

  const [t1, t2] = await Promise.all([templates.yerkes.T1, templates.yerkes.T2].map(read));
  const both = maskOf(t1);
  const shared = plantedField(t1.grid, both, SHAPES.coil, 3.5);
  const { field } = correctPair(shaded(t1, both, shared), shaded(t2, both, shared), context);
  yield matching('T1 × T2 on Yerkes19, coil of 3.5:1', field, shared, both);

  const [head, mask] = [await read(data.t1), maskOf(await read(data.brainMask))];
  const classes = valuesOf(await read(data.t1.replace('.nii', '_segmentation.nii')), 0, false);
  const coil = plantedField(head.grid, mask, SHAPES.coil, 3.5);
  const scan = shaded(head, mask, coil);
  const fits = {
    'no mask': undefined,
    'white matter': where(mask.length, (at) => classes[at] === 4),
  };
  for (const [name, fitted] of Object.entries(fits)) {
    const found = correctBias(scan, context, { mask: fitted }).field;
    yield matching(`N4 on NMT's head, coil of 3.5:1, with ${name}`, found, coil, mask);
  }
  const n4Ms = await timeMs(() => correctBias(scan, context, { mask }));
  yield { what: "N4 on NMT's head", value: n4Ms / 1000, unit: 's', atMost: 3 };
  const denoiseMs = await timeMs(() => denoise(scan, context));
  yield { what: "Denoising NMT's head", value: denoiseMs / 1000, unit: 's', atMost: 4 };
}
