import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import { maskVolume } from '../../../core/mask.ts';
import { frameCount, frameOf } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import { DEFAULT_FWHM_MM, modulatedMaps } from '../../segmentation/morphometry/modulating.ts';
import { tissueOn } from '../building/tissues.ts';
import { operation } from '../operation.ts';
import { argument, requiredFlag } from '../ports.ts';
import { LIKE, outputSpace } from '../transform-inputs.ts';
import { doubtsOfDirection } from './alignment.ts';

export const modulate = operation({
  id: 'modulate',
  title: 'Modulated tissue map',
  summary: 'Carry a tissue map to the template so that its volume is kept, and smooth it.',
  paper: 'McLaren et al. (2009), NeuroImage 45:52, "Applications - Segmentation"',
  onScan: true,
  product: 'Modulated map',
  inputs: {
    scan: argument('volume', "A tissue's probability or mask, or tissue classes with --ids."),
    transform: requiredFlag('transform', 'The alignment of the scan, as moving, to a template.'),
    like: LIKE,
  },
  outputs: { out: 'volume' },
  parameters: z.object({
    ids: field(z.array(labelIdSchema).default([]), {
      label: 'Classes',
      of: 'scan',
      whenEmpty: 'It is a probability',
      summary: 'The values that make up the tissue, if the volume holds classes.',
    }),
    fwhm: field(z.number().min(0).max(20).default(DEFAULT_FWHM_MM), {
      label: 'Smoothing',
      summary: 'The full width at half maximum of a Gaussian in the template.',
      unit: 'mm',
    }),
  }),
  run({ scan, transform, like }, { ids, fwhm }, context) {
    const { path, value } = scan;
    const warnings = doubtsOfDirection({ transform }, scan);
    const onto = outputSpace(like, transform.value.fixed, transform.path);
    const map =
      ids.length > 0 ? maskVolume(value, tissueOn(scan, ids, value, false, context).inside) : value;
    const { slope, intercept } = map.scale;
    if (frameOf(map, 0).some((stored) => stored * slope + intercept > 1.05))
      warnings.push(`${path}: It has values above 1. If they are classes, name some with --ids.`);
    if (frameCount(value.header) > 1) warnings.push(`${path}: Only its first volume is used.`);
    const made = modulatedMaps({ tissue: map }, transform.value, onto, fwhm, context).tissue;
    const { nativeMm3, modulatedMm3 } = made;
    const line = `It holds ${rounded(nativeMm3, 0)} mm³ in the scan, and ${rounded(modulatedMm3, 0)} mm³ in the template.`;
    return {
      outputs: { out: made.volume },
      data: { nativeMm3, modulatedMm3 },
      report: { lines: [line], warnings: [...warnings, ...made.warnings] },
    };
  },
});
