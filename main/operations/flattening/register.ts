import { distortionOf } from '../../../core/flattening/distortion.ts';
import { meshOf } from '../../../core/flattening/globe.ts';
import { operation } from '../operation.ts';
import { argument, optionalFlag } from '../ports.ts';
import { DISTORTION_EXTRA, distortionLine, distortionMaps } from './distortion.ts';
import { match, MATCHING } from './matching.ts';
import { foldsOf, hemisphereOf, requireSides, sphereMesh, targetOf } from './spheres.ts';

export const surfaceRegister = operation({
  id: 'surface.register',
  title: 'Register spheres',
  summary: "Slide a sphere's vertices until its sulcal depth matches that of another.",
  paper: 'Fischl et al. (1999), Human Brain Mapping 8:272',
  inputs: {
    moving: argument('mesh', 'A sphere, or a folded hemisphere, which is first mapped to one.'),
    fixed: argument('mesh', 'The sphere or folded hemisphere to match.'),
    movingDepth: optionalFlag('vertexData', 'The sulcal depth of the first. A sphere needs it.'),
    fixedDepth: optionalFlag('vertexData', 'The sulcal depth of the second, with the same sign.'),
  },
  outputs: { out: 'mesh' },
  extras: {
    fixedSphere: {
      label: 'Fixed sphere',
      summary: 'Also write the sphere that the result is in register with.',
    },
    distortion: DISTORTION_EXTRA,
  },
  parameters: MATCHING,
  run(inputs, parameters, { control }) {
    const warnings: string[] = [];
    const moving = { ...hemisphereOf(inputs.moving, warnings), depth: inputs.movingDepth };
    const fixed = { ...hemisphereOf(inputs.fixed, warnings), depth: inputs.fixedDepth };
    requireSides(moving, fixed, parameters.mirror, warnings);
    const found = match([moving, fixed], parameters, control);

    const { turnDegrees, correlation } = found.registered;
    const sphere = meshOf(found.registered);
    const distortion = distortionOf(sphere, meshOf(found.moving).points);
    const { medianAreaPercent, medianEdgePercent } = distortion;
    const { folded, failure } = foldsOf(sphere);
    const target = targetOf(fixed.value) ?? 'nothing';
    return {
      outputs: { out: sphereMesh(sphere, moving.side, fixed.layout ?? 'unknown') },
      extras: {
        fixedSphere: () => ({
          kind: 'mesh',
          value: sphereMesh(meshOf(found.fixed), fixed.side, target),
        }),
        distortion: () => distortionMaps(distortion, moving.side),
      },
      data: { turnDegrees, correlation, folded, medianAreaPercent, medianEdgePercent },
      report: { lines: [found.line, distortionLine(distortion)], warnings },
      failure: failure ?? found.failure,
    };
  },
});
