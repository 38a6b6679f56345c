import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { AFFINE_FORMATS } from '../../core/formats/transforms/affines.ts';
import { invert, toRows } from '../../core/geometry/affine.ts';
import { operation } from './operation.ts';
import { IMAGES, TRANSFORM, withImages } from './transform-inputs.ts';

export const transformConvert = operation({
  id: 'transform.convert',
  title: 'Convert an affine',
  summary:
    'Write an affine for ITK and ANTs (.mat, .txt, .tfm), FSL (.fsl.mat) or AFNI (.aff12.1D).',
  inputs: { transform: TRANSFORM, ...IMAGES },
  outputs: { out: 'affine' },
  outputIsArgument: true,
  parameters: z.object({
    format: field(z.enum(AFFINE_FORMATS).optional(), {
      label: 'Format',
      summary: 'The format to write, whatever the extension.',
    }),
    inverse: field(z.boolean().default(false), {
      label: 'Inverse',
      summary: 'Write the inverse, in which the two images change places.',
    }),
  }),
  run(inputs, { format, inverse }) {
    const transform = withImages(inputs);
    const spaces = [transform.moving ?? undefined, transform.fixed ?? undefined];
    const [moving, fixed] = inverse ? spaces.reverse() : spaces;
    const affine = inverse ? invert(transform.affine) : transform.affine;
    const warnings = transform.warps
      ? [`${inputs.transform.path}: Only its affine is written, without its warp.`]
      : [];
    return {
      outputs: { out: { affine, moving, fixed, format } },
      data: { fixedToMovingAffine: toRows(affine) },
      report: { lines: [], warnings },
    };
  },
});
