import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { measureContrast } from '../../../core/display/contrast.ts';
import { isoSurface } from '../../../core/mesh/iso.ts';
import { Problem } from '../../../core/problem.ts';
import { frameCount, frameOf } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import { operation } from '../operation.ts';
import { SCALE_FIELD, scaledResult } from './scaling.ts';

export const surfaceIso = operation({
  id: 'surface.iso',
  title: 'Iso-surface',
  summary: 'Write the closed surface around the voxels of an image that reach a value.',
  inputs: { image: 'volume' },
  outputs: { out: 'mesh' },
  parameters: z.object({
    value: field(z.number(), { label: 'Value', summary: 'The value that the surface lies at.' }),
    ...SCALE_FIELD,
  }),
  run({ image }, { value, scale }) {
    const data = frameOf(image, 0);
    const mesh = isoSurface({ ...image, data }, value);
    if (mesh.triangles.length === 0) {
      const [, most] = measureContrast(data, image.scale).extent;
      throw new Problem(
        `No voxel reaches ${value}.`,
        `Its values go up to about ${rounded(most)}.`,
      );
    }
    const result = scaledResult(mesh, scale, `At ${value}`);
    if (frameCount(image.header) > 1) result.report.warnings.push('Only the first volume is read.');
    return result;
  },
});
