import { CANCELLED } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { rounded } from '../../core/wording.ts';
import { isCancelled, reportProgress, stretchOf, type Context } from '../../native/control.ts';
import type { Anatomy, Animal, SegmentSettings, Step, Work } from './anatomy.ts';
import { onScan } from './given.ts';
import { asMagnitude } from './magnitude.ts';
import { aligning, aligningT2, findingBrain } from './placing-steps.ts';
import { findingCortex, findingVessels, separating } from './class-steps.ts';
import { buildingSurfaces, carryingAtlases, measuringCortex } from './cortex-steps.ts';
import { measuringRegions, modulating } from './cortex-steps.ts';
import { classifying, correcting, dividing } from './tissue-steps.ts';
import { requireMri } from './tissue/suitability.ts';

export const STEPS: readonly Step[] = [
  aligning,
  aligningT2,
  findingBrain,
  correcting,
  classifying,
  dividing,
  separating,
  findingVessels,
  findingCortex,
  measuringCortex,
  carryingAtlases,
  measuringRegions,
  modulating,
  buildingSurfaces,
];

interface Run extends Pick<Work, 'findings' | 'notes' | 'warnings' | 'omissions'> {
  /** Those that ran to their end. */
  steps: { title: string; seconds: number }[];
}

/** After a failure there is only what came before it. */
export type Segmentation = Run &
  ({ anatomy: Anatomy; failure?: undefined } | { anatomy: Partial<Anatomy>; failure: string });

/**
 * Runs each step whose results are not given, and returns what is given as it is. So to run only what
 * follows a corrected result, give that with all that came before it.
 */
export async function segmentAnimal(
  animal: Animal,
  results: Partial<Anatomy>,
  settings: SegmentSettings,
  context: Context,
  onStep?: (title: string) => void,
  steps = STEPS,
): Promise<Segmentation> {
  requireMri(animal.scan);
  const run: Run = { findings: {}, steps: [], notes: [], warnings: [], omissions: [] };
  const given = onScan(results, animal, run, context);
  const { scan, raisedBy } = asMagnitude(animal.scan);
  if (raisedBy)
    run.notes.push(`The scan goes far below 0, so ${rounded(raisedBy)} was added to it.`);
  const work: Work = { ...run, animal: { ...animal, scan }, settings, given, context, kept: {} };
  const due = steps.filter(
    (step) => (step.isWanted?.(work) ?? true) && !step.makes.every((name) => isGiven(name, work)),
  );
  const total = due.reduce((sum, { cost }) => sum + cost, 0);
  let [anatomy, done] = [given as Anatomy, 0];
  for (const step of due) {
    if (isCancelled(context.control)) throw new Problem(CANCELLED);
    onStep?.(step.title);
    const own = stretchOf(context, done / total, (done += step.cost) / total);
    const started = performance.now();
    try {
      const made = await step.run(anatomy, { ...work, context: own });
      anatomy = { ...anatomy, ...made, ...given, atlases: made.atlases ?? anatomy.atlases };
    } catch (error) {
      if (!(error instanceof Problem) || isCancelled(context.control)) throw error;
      return { ...run, anatomy, failure: error.message };
    }
    run.steps.push({ title: step.title, seconds: Math.round(performance.now() - started) / 1000 });
    reportProgress(own.control, 1);
  }
  return { ...run, anatomy };
}

/** Atlases can be given one by one. */
function isGiven(name: keyof Anatomy, { given, animal }: Work): boolean {
  if (name !== 'atlases') return given[name] !== undefined;
  const names = given.atlases?.map((each) => each.name);
  return (
    names !== undefined &&
    animal.template.labels.every((each) => each.kind !== 'atlas' || names.includes(each.name))
  );
}

/** Surfaces come last, and all else is good without them. Undefined if the run failed before. */
export function wholeOf({ anatomy }: Segmentation): Anatomy | undefined {
  return anatomy.modulated && (anatomy as Anatomy);
}
