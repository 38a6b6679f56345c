import { distance, IDENTITY, transformPoint } from '../../core/geometry/affine.ts';
import { corners, boundsMm, voxelSizeMm } from '../../core/geometry/grid.ts';
import { boxOfMask, maskOf } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { Registration } from '../../core/transform/registration.ts';
import { pointMapper, toMoving } from '../../core/transform/transform.ts';
import { rounded } from '../../core/wording.ts';
import { networkName } from '../files/networks.ts';
import { imageOn } from '../registration/on-grid.ts';
import { register } from '../registration/register.ts';
import { resampleVolume } from '../registration/resample.ts';
import type { Step } from './anatomy.ts';
import { extractBrain } from './brain/extracting.ts';
import { namedMask } from './given.ts';

/** Of a voxel. A smaller move is within the error of finding it, and resampling would only blur. */
const LEAST_MOVE = 0.4;

function judge({ assessment }: Registration, what: string, warnings: string[]): void {
  const reasons = assessment.reasons.join(' ');
  if (assessment.verdict === 'failed') throw new Problem(`${what} failed.`, reasons);
  if (assessment.verdict === 'doubtful') warnings.push(`${what} is doubtful. ${reasons}`);
}

export const aligning: Step = {
  title: 'Aligning to the template',
  makes: ['transform'],
  cost: 3,
  run(_, { animal: { scan, template }, findings, warnings, context }) {
    const channels = [{ moving: scan, fixed: template.image }];
    findings.registration = register(
      { channels, fixedMask: template.brainMask },
      { type: 'nonlinear', metric: 'auto' },
      context,
    );
    judge(findings.registration, 'The alignment to the template', warnings);
    return { transform: findings.registration.transform };
  },
};

export const aligningT2: Step = {
  title: 'Aligning the T2',
  makes: ['t2'],
  cost: 2,
  isWanted: ({ animal }) => animal.t2 !== undefined,
  run({ transform }, { animal: { scan, t2 = scan, template }, findings, context, ...work }) {
    const channels = [{ moving: t2, fixed: scan }];
    const settings = { type: 'rigid', metric: 'auto' } as const;
    let found = register({ channels, start: IDENTITY }, settings, context);
    if (found.assessment.verdict !== 'good') found = register({ channels }, settings, context);
    judge(found, 'The alignment of the T2 to the T1', work.warnings);

    const { grid } = template.brainMask;
    const brain = boxOfMask(grid.dims, maskOf(template.brainMask), grid.affine) ?? boundsMm(grid);
    const { affine } = found.transform;
    const movedMm = Math.max(
      ...corners(brain)
        .map(pointMapper([transform.affine]))
        .map((point) => distance(point, transformPoint(affine, point))),
    );
    const wasMoved = movedMm > LEAST_MOVE * Math.min(...voxelSizeMm(scan.grid));
    findings.t2 = { wasMoved, movedMm };
    if (!wasMoved) return { t2: imageOn(t2, scan, context) };
    work.notes.push(`The T2 was moved onto the T1, by up to ${rounded(movedMm, 1)} mm.`);
    return { t2: resampleVolume(t2, toMoving(found.transform), scan, 'cubic', context) };
  },
};

export const findingBrain: Step = {
  title: 'Finding the brain',
  makes: ['mask'],
  cost: 3,
  async run({ transform, t2 }, { animal, findings, warnings, context }) {
    const { scan, template, templates = [], networks = [], masks } = animal;
    const sources = {
      templates: [{ name: template.name, template, transform }, ...templates],
      networks: networks.map((network) => ({ name: networkName(network), network })),
      masks,
    };
    const found = await extractBrain({ t1: scan, t2 }, sources, {}, context);
    findings.brain = { ranking: found.ranking, voters: found.voters, isStripped: found.isStripped };
    warnings.push(...found.warnings);
    if (found.failure) throw new Problem(found.failure);
    return { mask: namedMask('mask', scan, found.inside) };
  },
};
