import { z } from 'zod';
import { toMoving } from '../../core/transform/transform.ts';
import { register as run } from '../registration/register.ts';
import { resampleVolume } from '../registration/resample.ts';
import { operation } from './operation.ts';
import { argument } from './ports.ts';
import { COMMON_FIELDS, SETTING_FIELDS, steering, STEERING_PORTS } from './registration-options.ts';
import { errorsAfter, findings, judged, provenance } from './registration-report.ts';
import { secondsSince, verdictLines } from './registration-report.ts';

export const register = operation({
  id: 'register',
  title: 'Register',
  summary: 'Lay one image on another, and keep the transform in both directions.',
  inputs: {
    moving: argument('volume', 'The image to move.'),
    fixed: argument('volume', 'The image to lay it on.'),
    ...STEERING_PORTS,
  },
  outputs: { out: 'folder' },
  parameters: z.object({ ...SETTING_FIELDS, ...COMMON_FIELDS }),
  run(given, settings, context) {
    const started = performance.now();
    const [moving, fixed] = [given.moving.value, given.fixed.value];
    const { inputs, judges, warnings } = steering({ moving, fixed }, given, settings);
    const registration = run(inputs, settings, context);
    const { transform, assessment } = registration;
    const warped = resampleVolume(
      moving,
      toMoving(transform),
      transform.fixed,
      settings.interpolation,
      context,
    );
    const errors = errorsAfter(transform, judges);
    return judged(
      [
        { name: '.', kind: 'transform', value: transform },
        { name: 'warped.nii.gz', kind: 'volume', value: warped },
      ],
      {
        ...provenance(given, settings),
        ...findings(registration),
        landmarkErrors: errors,
        seconds: secondsSince(started),
      },
      { lines: verdictLines(assessment, errors), warnings },
      assessment,
    );
  },
});
