import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { pointSchema } from '../../../core/curation/places.ts';
import type { Vec3 } from '../../../core/geometry/affine.ts';
import { Problem } from '../../../core/problem.ts';
import { pairLandmarks, type NamedPair } from '../../../core/quality/landmarks.ts';
import { FITS } from '../../building/placing.ts';
import { optionalFlag, type InputsOf } from '../ports.ts';

export const LANDMARK_PORTS = {
  sectionLandmarks: optionalFlag('points', 'Landmarks on the stacked sections.'),
  mriLandmarks: optionalFlag('points', 'Their partners on the MRI, paired by name.'),
};

const points = (label: string, summary: string): z.ZodDefault<z.ZodArray<z.ZodType<Vec3>>> =>
  field(z.array(pointSchema()).default([]), { label, summary, type: 'points' });

export const ALIGN_FIELDS = {
  sectionPoints: points('Section points', 'Landmarks on the stacked sections, without a file.'),
  mriPoints: points('MRI points', 'Their partners on the MRI, in the same order.'),
  fit: field(z.enum(FITS).default('warp'), {
    label: 'Fit',
    advanced: true,
    summary:
      "The landmarks' affine, that affine improved by mutual information, or a small warp too. Default: warp.",
  }),
};

/** The landmarks from files, and those given as points. */
export function landmarkPairs(
  { sectionLandmarks, mriLandmarks }: InputsOf<typeof LANDMARK_PORTS>,
  { sectionPoints, mriPoints }: z.output<z.ZodObject<typeof ALIGN_FIELDS>>,
): { pairs: NamedPair[]; warnings: string[] } {
  if (!sectionLandmarks !== !mriLandmarks || sectionPoints.length !== mriPoints.length) {
    throw new Problem('Landmarks come in pairs.', 'Give each on the sections and on the MRI.');
  }
  const { pairs = [], warnings = [] } =
    sectionLandmarks && mriLandmarks
      ? pairLandmarks(sectionLandmarks.value.landmarks, mriLandmarks.value.landmarks)
      : {};
  const given = sectionPoints.map((movingMm, n) => ({
    name: String(n + 1),
    movingMm,
    fixedMm: mriPoints[n],
  }));
  return { pairs: [...pairs, ...given], warnings };
}
