import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import { fromRows, IDENTITY, toRows, type Affine } from '../../core/geometry/affine.ts';
import { matchOfGrids } from '../../core/geometry/matching.ts';
import { requireFrame } from '../../core/planning/file/frames.ts';
import { inField } from '../../core/planning/file/resolving.ts';
import type { PlanFile } from '../../core/planning/file/schema.ts';
import { proposalFrom } from '../../core/planning/frames.ts';
import { LANDMARKS, planSchema, type Plan } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import { rigidPart } from '../../core/transform/rigid.ts';
import { sidesAreKnown, type Volume } from '../../core/volume.ts';
import { listed } from '../../core/wording.ts';
import type { Named } from '../operations/ports.ts';
import type { Sources } from './sources.ts';

const NMT_SPACE = 'NMT2';

async function landmarksOf(sources: Sources, given: PlanFile['landmarks']): Promise<object> {
  if (typeof given !== 'string') return given ?? {};
  const { name, value } = await sources.read('landmarks', 'points', { file: given });
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const found = LANDMARKS.flatMap((key) => {
    const points = value.landmarks.filter((each) => plain(each.name) === plain(key));
    if (points.length > 1) throw new Problem(`landmarks: ${name} has ${key} twice.`, 'Keep one.');
    return points.map(({ worldMm }) => [key, worldMm] as const);
  });
  const remedy = `Name them ${listed(LANDMARKS, 8)}.`;
  if (found.length === 0) throw new Problem(`landmarks: ${name} has none that is known.`, remedy);
  const others = value.landmarks.filter(({ worldMm }) => !found.some(([, at]) => at === worldMm));
  if (others.length > 0)
    sources.doubts.push(`${name}: No use is made of ${listed(others.map((each) => each.name))}.`);
  return Object.fromEntries(found);
}

function requireRigid(affine: Affine): Affine {
  const nearest = toRows(rigidPart(affine, [0, 0, 0])).flat();
  if (
    toRows(affine)
      .flat()
      .every((value, n) => Math.abs(value - nearest[n]) < 1e-3)
  )
    return affine;
  throw new Problem('alignment.rigid: It is more than a turn and a shift.', 'Name the alignment.');
}

/** A scan that says it lies in NMT v2 needs no alignment. */
async function proposalOf(
  sources: Sources,
  given: PlanFile['alignment'],
  scan: Named<Volume>,
): Promise<Plan['proposal']> {
  if (given === null) return null;
  if (given === undefined) {
    const { space } = readAfniExtension(scan.value.extensions);
    return space === NMT_SPACE ? proposalFrom(IDENTITY, null) : null;
  }
  if (typeof given !== 'string')
    return { alignment: null, rigid: requireRigid(fromRows(given.rigid)), acMm: given.ac };
  const { name, value } = await sources.read('alignment', 'transform', { file: given });
  const { affine, verdict, fixed, moving } = value;
  if (verdict === 'failed')
    throw new Problem(`alignment: ${name} is marked as failed.`, 'Align again, or give landmarks.');
  const doubts = [
    verdict === 'doubtful' && 'It is marked as doubtful, and so is the frame.',
    fixed?.header.space !== NMT_SPACE &&
      'Its template does not say that it is NMT v2. With any other, ear-bar zero is in the wrong place.',
    !!moving &&
      matchOfGrids(moving.grid, scan.value.grid) === 'different' &&
      `It was made for a scan on another grid than ${scan.name}.`,
  ];
  sources.doubts.push(...doubts.flatMap((text) => (text ? `Alignment ${name}: ${text}` : [])));
  return proposalFrom(affine, null);
}

/** The plan with its frames and profiles, and as yet with nothing placed in it. */
export async function framedPlan(
  sources: Sources,
  file: PlanFile,
  name: string,
): Promise<{ plan: Plan; scan: Named<Volume> }> {
  const scan = await sources.read('scan', 'volume', { file: file.scan });
  if (!sidesAreKnown(scan.value.header) && !file.sidesChecked) {
    throw new Problem(
      `scan: The header of ${scan.name} does not say where left is.`,
      'Check the sides another way, such as by a marker, and then add "sidesChecked": true.',
    );
  }
  const { animal, version, space, frame, touchedAt, sinusWidthMm, marginMm, arm, errors } = file;
  const plan = planSchema.parse({
    ...{ id: 'file', name: file.name || name, animal, version, scan: sources.newId() },
    ...{ space, frame, touchedAt, sinusWidthMm, marginMm, arm, errors },
    landmarks: await landmarksOf(sources, file.landmarks),
    proposal: await proposalOf(sources, file.alignment, scan),
  });
  if (frame) inField('frame', () => requireFrame(plan, frame));
  return { plan, scan };
}
