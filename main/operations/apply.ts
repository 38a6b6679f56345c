import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { moveMesh } from '../../core/mesh/stored.ts';
import { movePoints } from '../../core/points.ts';
import { mirrors, pulling, pushing, targetOf, type Step } from '../../core/transform/chain.ts';
import { doubtOfGrid, doubtOfPoints } from '../../core/transform/direction.ts';
import { pointMapper, type Mapping, type Space } from '../../core/transform/transform.ts';
import type { Held } from '../files/input-kinds.ts';
import type { Content } from '../files/output-kinds.ts';
import { operation } from './operation.ts';
import { argument, repeatedFlag } from './ports.ts';
import { RESAMPLING, resampled } from './resampling.ts';
import { IMAGES, LIKE, outputSpace, TRANSFORM, withImages } from './transform-inputs.ts';

const MESH_SAMPLES = 1000;

export function moved(
  { kind, value }: Exclude<Held, { kind: 'volume' }>,
  mapping: Mapping,
): Content {
  return kind === 'mesh'
    ? { kind, value: moveMesh(value, pointMapper(mapping), mirrors(mapping)) }
    : { kind, value: movePoints(value, pointMapper(mapping)) };
}

export function doubtOf({ kind, value }: Held, step: Step): string | undefined {
  if (kind === 'volume') return doubtOfGrid(value.grid, step);
  if (kind === 'points')
    return doubtOfPoints(
      value.landmarks.map(({ worldMm }) => worldMm),
      step,
    );
  const samples = Array.from({ length: MESH_SAMPLES }, (_, n): Vec3 => {
    const at = 3 * Math.floor((n * value.points.length) / 3 / MESH_SAMPLES);
    return [value.points[at], value.points[at + 1], value.points[at + 2]];
  });
  return doubtOfPoints(samples, step);
}

export const apply = operation({
  id: 'apply',
  title: 'Apply a transform',
  summary: 'Carry a volume, labels, a mesh or points from moving to fixed space, or back.',
  inputs: {
    transform: TRANSFORM,
    in: argument('any', ''),
    then: repeatedFlag(
      'step',
      'Go on through this transform, or back through inverse:TRANSFORM. Repeat it for a longer chain; a volume is resampled once.',
    ),
    like: LIKE,
    ...IMAGES,
  },
  outputs: { out: 'any' },
  namesLabels: true,
  parameters: z.object({
    inverse: field(z.boolean().default(false), {
      label: 'Inverse',
      summary: 'Carry from fixed to moving space. In a chain, this turns only the first transform.',
    }),
    ...RESAMPLING.shape,
  }),
  async run(inputs, settings, context) {
    const { path, value: held } = inputs.in;
    const first = { transform: withImages(inputs), inverse: settings.inverse };
    const steps = [first, ...inputs.then.map(({ value }) => value)];
    const warnings: string[] = [];
    const doubt = doubtOf(held, first);
    if (doubt) warnings.push(`${path}: It ${doubt}: check --inverse.`);
    inputs.then.forEach(({ path, value }, n) => {
      const reached = targetOf(steps[n]);
      const doubt = reached && doubtOfGrid(reached.grid, value);
      if (doubt) warnings.push(`${path}: The space before it ${doubt}: check "inverse:".`);
    });

    const last = inputs.then.at(-1) ?? inputs.transform;
    const onto = (): Space =>
      outputSpace(inputs.like, targetOf(steps[steps.length - 1]), last.path);
    const out =
      held.kind === 'volume'
        ? await resampled(held, pulling(steps), onto(), settings, context)
        : moved(held, pushing(steps));
    if (out.kind === 'labels' && !settings.labels && !settings.smooth && !settings.interpolation) {
      warnings.push(
        `${path}: It evidently holds labels, and is carried as such. Give "--interpolation linear" to carry it as numbers.`,
      );
    }
    return { outputs: { out }, data: { kind: out.kind }, report: { lines: [], warnings } };
  },
});
