import type { Survey } from '../../core/api/segmenting.ts';
import { about, Problem } from '../../core/problem.ts';
import { chunksOf } from '../../core/project/chunks.ts';
import { titleOf } from '../../core/segmenting/stages.ts';
import type { Context } from '../../native/control.ts';
import { settingsOf } from '../operations/segment/segment.ts';
import type { Step, Work } from '../segmentation/anatomy.ts';
import { figuresOf } from '../segmentation/figures.ts';
import { segmentAnimal, STEPS } from '../segmentation/pipeline.ts';
import { qcPage } from '../segmentation/qc/page.ts';
import { entriesOf } from './anatomy.ts';
import { unpackBench, type Bench } from './bench.ts';
import { markOf } from './hand-edits.ts';

const NEEDED = [
  'transform',
  'mask',
  'tissue',
  'fiveClasses',
  'vessels',
  'cortex',
  'thickness',
] as const;

/** The table of regions and the QC page, of the layers as they are now. */
export async function surveyLayers(bench: Bench, context: Context): Promise<Survey> {
  const [{ animal, given }, { name }] = [unpackBench(bench), bench.scan.layer];
  if (NEEDED.some((part) => !given[part]))
    throw new Problem(`${name}: Its segmentation is not whole.`, 'Run the missing steps first.');
  let kept: Work['kept'] = {};
  const steps = STEPS.filter(
    ({ makes }) => makes.includes('corrected') || makes.includes('regions'),
  ).map((step): Step => ({
    ...step,
    run: (earlier, work) => (({ kept } = work), step.run(earlier, work)),
  }));
  const settings = settingsOf(bench.setup.parameters);
  const result = await segmentAnimal(
    animal,
    { atlases: [], ...given },
    settings,
    context,
    undefined,
    steps,
  );
  if (result.failure !== undefined) throw about(name, new Problem(result.failure));

  const records = bench.given.map(({ segment }) => segment);
  const edited = entriesOf(given).filter(
    ({ result: own, value }) =>
      'ids' in value && markOf(value) !== records.find((each) => each.result === own)?.mark,
  );
  const reasons = [
    ...new Set([...result.warnings, ...records.flatMap(({ warnings }) => warnings)]),
  ];
  const shading = records.find((each) => each.result === 'tissue')?.figures.shading ?? null;
  const html = qcPage({
    ...{ name, animal, result, reasons },
    verdict: reasons.length > 0 ? 'doubtful' : 'good',
    figures: { ...figuresOf(result.anatomy), shading },
    notes: [
      ...bench.scan.layer.warnings,
      ...result.omissions,
      ...(edited.length > 0
        ? [`Edited since they were computed: ${edited.map(titleOf).join(', ')}.`]
        : []),
    ],
  });
  const sides = kept.sides ? chunksOf(animal.scan.grid, kept.sides) : [];
  return { regions: result.anatomy.regions, sides, html };
}
