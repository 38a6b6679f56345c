import { z } from 'zod';
import { describeErrors, landmarkErrors, pairLandmarks } from '../../core/quality/landmarks.ts';
import { pointMapper, toFixed } from '../../core/transform/transform.ts';
import { operation } from './operation.ts';
import { argument, optionalFlag } from './ports.ts';

export const landmarksCompare = operation({
  id: 'landmarks.compare',
  title: 'Compare landmarks',
  summary: "List each landmark's distance from its partner of the same name.",
  paper: 'McLaren et al. (2009), atlas validation',
  inputs: {
    a: argument('points', 'Landmarks; with --transform, those in moving space.'),
    b: argument('points', 'Their partners; with --transform, those in fixed space.'),
    transform: optionalFlag('transform', 'Carry the first set to fixed space before comparing.'),
  },
  outputs: {},
  parameters: z.object({}),
  run({ a, b, transform }) {
    const { pairs, pairedBy, warnings } = pairLandmarks(a.value.landmarks, b.value.landmarks);
    const errors = landmarkErrors(pairs, transform && pointMapper(toFixed(transform.value)));
    const columns = ['Name', 'Description', 'Error (mm)', 'Δx', 'Δy', 'Δz'];
    const rows = errors.landmarks.map(({ name, description, errorMm, movedMm, fixedMm }) => {
      const lengths = [errorMm, ...movedMm.map((at, axis) => at - fixedMm[axis])];
      return [name, description, ...lengths.map((mm) => Number(mm.toFixed(3)).toFixed(3))];
    });
    return {
      outputs: {},
      data: { ...errors, pairedBy },
      report: { lines: [describeErrors(errors)], warnings, table: { columns, rows } },
    };
  },
});
