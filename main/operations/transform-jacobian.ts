import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { invert } from '../../core/geometry/affine.ts';
import { toFixed, toMoving } from '../../core/transform/transform.ts';
import { rounded } from '../../core/wording.ts';
import { jacobianMap } from '../registration/warps.ts';
import { operation } from './operation.ts';
import { IMAGES, LIKE, outputSpace, TRANSFORM, withImages } from './transform-inputs.ts';

export const transformJacobian = operation({
  id: 'transform.jacobian',
  title: 'Jacobian map',
  summary: 'Map on the fixed grid how much moving volume each unit of fixed volume stands for.',
  inputs: { transform: TRANSFORM, like: LIKE, ...IMAGES },
  outputs: { out: 'volume' },
  parameters: z.object({
    inverse: field(z.boolean().default(false), {
      label: 'Inverse',
      summary: 'Map fixed volume for each unit of moving volume, on the moving grid.',
    }),
    warpOnly: field(z.boolean().default(false), {
      label: 'Warp only',
      summary: "Leave out the affine's change of volume.",
    }),
  }),
  run(inputs, { inverse, warpOnly }, context) {
    const transform = withImages(inputs);
    const { affine, moving, fixed } = transform;
    const onto = outputSpace(inputs.like, inverse ? moving : fixed, inputs.transform.path);
    const mapping = inverse ? toFixed(transform) : toMoving(transform);
    if (warpOnly) mapping.push(inverse ? affine : invert(affine));
    const out = jacobianMap(mapping, onto, context);
    const data = { min: Infinity, max: -Infinity, foldedVoxels: 0 };
    for (let at = 0; at < out.data.length; at++) {
      data.min = Math.min(data.min, out.data[at]);
      data.max = Math.max(data.max, out.data[at]);
      if (out.data[at] <= 0) data.foldedVoxels++;
    }
    const lines = [`The determinant runs from ${rounded(data.min)} to ${rounded(data.max)}.`];
    const warnings =
      data.foldedVoxels > 0
        ? ['Where the determinant is not above 0, the transform folds or mirrors.']
        : [];
    return { outputs: { out }, data, report: { lines, warnings } };
  },
});
