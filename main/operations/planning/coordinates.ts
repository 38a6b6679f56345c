import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { transformPoint } from '../../../core/geometry/affine.ts';
import { readIn, SCALES, SIGNS, spelled } from '../../../core/planning/coordinates.ts';
import { requireFrame } from '../../../core/planning/file/frames.ts';
import { framesOf, type Frame } from '../../../core/planning/frames.ts';
import { FRAME_IDS, planSchema, type FrameId, type Plan } from '../../../core/planning/plan.ts';
import { movePoints, type PointSet } from '../../../core/points.ts';
import { Problem } from '../../../core/problem.ts';
import { rounded } from '../../../core/wording.ts';
import { operation } from '../operation.ts';
import { onInput, optionalFlag } from '../ports.ts';
import { PLAN_NAME } from './plan.ts';

const isPublished = (id: FrameId): id is '112RM-SL' | 'F99' => id === '112RM-SL' || id === 'F99';

/** Between the two published spaces each way has its own matrix, whatever the scan lies in. */
function framesFor(plan: Plan | undefined, from: FrameId, to: FrameId): Frame[] {
  const isNamed = isPublished(from) && isPublished(to);
  const used = isNamed ? planSchema.parse({ id: from, name: '', scan: 0, space: from }) : plan;
  if (used) return [from, to].map((id) => requireFrame(used, id));
  throw new Problem(
    `No published matrix leads from ${from} to ${to}, as that depends on the animal.`,
    'Give its plan with --plan. Only 112RM-SL and F99 convert without one.',
  );
}

const scale = (name: string, way: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().optional(), { label: name, unit: 'mm', summary: `${name}, positive ${way}.` });

export const coordinates = operation({
  id: 'coordinates',
  title: 'Convert coordinates',
  summary: "Convert points between a plan's stereotaxic frames, or between 112RM-SL and F99.",
  paper: 'McLaren et al. (2009), for the matrices between 112RM-SL and F99',
  inputs: {
    plan: optionalFlag('plan', 'The plan file or project that defines the frames.'),
    points: optionalFlag('points', 'Points to convert, whose x, y and z are ML, AP and DV.'),
  },
  outputs: {},
  extras: { out: { label: 'Points', summary: 'Write the converted points, as x, y and z.' } },
  parameters: z.object({
    from: field(z.enum(FRAME_IDS), { label: 'From', summary: 'The frame that they are in.' }),
    to: field(z.enum(FRAME_IDS), { label: 'To', summary: 'The frame to convert them to.' }),
    ap: scale('AP', 'to the front'),
    ml: scale('ML', 'to the right'),
    dv: scale('DV', 'upwards'),
    at: field(z.tuple([z.number(), z.number(), z.number()]).optional(), {
      label: 'Point',
      summary: 'The point as x, y and z, which is ML first, then AP, then DV.',
    }),
    name: PLAN_NAME,
  }),
  async run({ plan, points }, { from, to, ap, ml, dv, at, name }, context) {
    const typed = [ml, ap, dv].filter((value) => value !== undefined);
    if ([typed.length, at, points].filter(Boolean).length !== 1 || typed.length % 3) {
      throw new Problem(
        'It takes one point or one file.',
        'Give --ap, --ml and --dv together, or --at, or --points.',
      );
    }
    const given: PointSet = points?.value ?? {
      landmarks: [{ name: '', description: '', worldMm: at ?? [typed[0], typed[1], typed[2]] }],
      warnings: [],
    };
    const opened =
      plan &&
      (await (await import('../../planning/opening.ts')).openFrames(plan.value, name, context));
    const find = (): Frame[] => framesFor(opened?.plan, from, to);
    const [source, goal] = plan ? onInput(plan, find) : find();
    const inScan = movePoints(given, (point) => transformPoint(source.toWorld, point));
    const data = inScan.landmarks.map((each) => ({
      name: each.name,
      ...readIn(goal, each.worldMm),
    }));
    const rows = data.map((each) => [each.name, ...SCALES.map((s) => rounded(each[s], 2))]);
    const report = {
      lines: [
        ...(points ? [] : [spelled(data[0], 2)]),
        `In mm from ${goal.origin} (${goal.name}, ${goal.source}). ${SIGNS}.`,
      ],
      warnings: opened ? [...opened.doubts, ...framesOf(opened.plan).problems] : [],
      table: points && { columns: ['Name', 'AP', 'ML', 'DV'], rows },
    };
    const value = movePoints(inScan, (point) => transformPoint(goal.toFrame, point));
    return { outputs: {}, extras: { out: () => ({ kind: 'points', value }) }, data, report };
  },
});
