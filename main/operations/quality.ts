import { z } from 'zod';
import { measureQuality } from '../../core/quality/measures.ts';
import { MEASURE_NAMES, MEASURES } from '../../core/quality/names.ts';
import { comparableOn, liesOn, maskOn, remarksOnMask } from '../registration/on-grid.ts';
import { surveyImage } from '../registration/subject.ts';
import { operation } from './operation.ts';
import { argument, optionalFlag } from './ports.ts';

export const quality = operation({
  id: 'quality',
  title: 'Quality',
  summary: 'Measure how alike two images in one space are, and score each measure from 0 to 1.',
  paper: 'Balan et al. (2024), MEBRAINS 1.0',
  inputs: {
    image: argument('volume', 'The registered image.'),
    reference: argument('volume', 'The image that it should match.'),
    mask: optionalFlag(
      'volume',
      'Measure where this is not 0. Default: where the reference is not.',
    ),
  },
  outputs: {},
  parameters: z.object({}),
  run({ image, reference: { value: reference }, mask }, _, context) {
    surveyImage(reference, 'reference');
    const data = measureQuality(
      comparableOn(image.value, reference, 'image', context),
      reference,
      mask && maskOn(mask.value, reference, context),
    );
    const warnings = liesOn(image.value, reference)
      ? []
      : [`${image.path}: It has another grid, and is interpolated linearly onto the reference's.`];
    if (mask) warnings.push(...remarksOnMask(mask, reference));
    const rows = MEASURES.map((id) => {
      const { value, score } = data.measures[id];
      return [MEASURE_NAMES[id], Number.isFinite(value) ? value.toFixed(4) : '∞', score.toFixed(4)];
    });
    const table = { columns: ['Measure', 'Value', 'Score'], rows };
    const lines = [`The mean score is ${data.score.toFixed(4)}, where 1 is identical.`];
    return { outputs: {}, data, report: { lines, warnings, table } };
  },
});
