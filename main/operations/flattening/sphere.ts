import { z } from 'zod';
import { distortionOf } from '../../../core/flattening/distortion.ts';
import { vertexValues } from '../../../core/mesh/vertex-data.ts';
import { reportProgress } from '../../../native/control.ts';
import { depthOf, sphereOf } from '../../spheres/sphere.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';
import { DISTORTION_EXTRA, distortionLine, distortionMaps } from './distortion.ts';
import { requireFolded, SIDE_FIELD, sideOf } from './hemispheres.ts';
import { foldsOf, sphereMesh } from './spheres.ts';

/** A hemisphere has about 12%. */
const MUCH_DISTORTION_PERCENT = 40;

export const surfaceSphere = operation({
  id: 'surface.sphere',
  title: 'Sphere',
  summary: 'Map a closed hemisphere to a sphere of radius 100, with no folded triangle.',
  paper: 'Fischl et al. (1999), NeuroImage 9:195',
  inputs: { surface: argument('mesh', 'The white, mid or pial surface of one hemisphere.') },
  outputs: { out: 'mesh' },
  extras: {
    depth: {
      label: 'Sulcal depth',
      summary: 'Also write the sulcal depth, by which spheres are registered.',
    },
    distortion: DISTORTION_EXTRA,
  },
  parameters: z.object(SIDE_FIELD),
  run({ surface }, { side: chosen }, { control }) {
    const warnings: string[] = [];
    requireFolded(surface);
    const side = sideOf(surface, warnings, chosen);
    const sphere = sphereOf(surface.value, (fraction) => reportProgress(control, fraction));
    const distortion = distortionOf(sphere, surface.value.points);
    const { medianAreaPercent, medianEdgePercent } = distortion;
    const { folded, failure } = foldsOf(sphere);
    if (medianAreaPercent > MUCH_DISTORTION_PERCENT)
      warnings.push('The sphere is much distorted. Check the surface for lobes on narrow necks.');
    return {
      outputs: { out: sphereMesh(sphere, side, 'nothing') },
      extras: {
        depth: () => ({
          kind: 'vertexData',
          value: vertexValues('Sulcal depth', depthOf(surface.value), side),
        }),
        distortion: () => distortionMaps(distortion, side),
      },
      data: { side: side ?? null, folded, medianAreaPercent, medianEdgePercent },
      report: { lines: [distortionLine(distortion)], warnings },
      failure,
    };
  },
});
