import { parentPort } from 'node:worker_threads';
import type { Trial } from '../../core/api/aligning.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { diffLabels, type Patch } from '../../core/labels/patch.ts';
import { about, Problem } from '../../core/problem.ts';
import { setupSchema } from '../../core/project/alignment.ts';
import type { SegmentRecord, StageName } from '../../core/segmenting/record.ts';
import { keyOf, STAGES, titleOf, type Marks } from '../../core/segmenting/stages.ts';
import type { Registration } from '../../core/transform/registration.ts';
import { stretchOf, type Context } from '../../native/control.ts';
import { sideDoubts } from '../alignment/qc-frame.ts';
import { trialOf } from '../aligning/trials.ts';
import { packResult } from '../jobs/on-layer.ts';
import { packProducts } from '../jobs/surface-products.ts';
import { operationById } from '../operations/index.ts';
import { settingsOf } from '../operations/segment/segment.ts';
import type { PackedLayer } from '../project/packing.ts';
import type { PackedPiece } from '../project/piece-packing.ts';
import type { Anatomy, Animal, Step } from '../segmentation/anatomy.ts';
import { figuresOf } from '../segmentation/figures.ts';
import { segmentAnimal, STEPS } from '../segmentation/pipeline.ts';
import { anatomyOf, entriesOf, stageOf, type Entry } from './anatomy.ts';
import { unpackBench, type Bench } from './bench.ts';
import { markOf, withHandEdits, type Outgoing } from './hand-edits.ts';

type Place = Pick<SegmentRecord, 'stage' | 'result' | 'mark'>;

export interface Ran {
  /** Each as it was computed, with the hand edits that it takes over. */
  layers: (Place & { packed: PackedLayer; patch?: Patch })[];
  pieces: PackedPiece[];
  trial: Trial | null;
  warnings: Partial<Record<StageName, string[]>>;
  figures: Partial<Record<StageName, SegmentRecord['figures']>>;
  /** Of what the stages ran on, which includes those edits. */
  marks: Marks;
  failure: string | null;
}

const PIPELINE_SHARE = 0.93;

const tell = (note: string): void => parentPort?.postMessage({ note });

function packEntry(
  { value, notice, ...place }: Entry,
  used: Entry,
  scan: string,
): Ran['layers'][0] {
  const packed = packResult(value, `${titleOf(place)} of ${scan}`, []);
  if ('frames' in packed)
    return { ...place, packed, mark: parseInt(packed.frames[0].hash.slice(0, 12), 16) };
  packed.layer.notice = notice;
  const [computed, edited] = [value, used.value] as Atlas[];
  return { ...place, packed, mark: markOf(computed), patch: diffLabels(computed.ids, edited.ids) };
}

function figuresByStage(anatomy: Partial<Anatomy>): Ran['figures'] {
  if (!anatomy.thickness || !anatomy.vessels) return {};
  const { contrastToNoise, shading, medianThicknessMm } = figuresOf(anatomy as Anatomy);
  const known = (all: object): SegmentRecord['figures'] =>
    Object.fromEntries(Object.entries(all).filter(([, value]) => Number.isFinite(value)));
  return { tissue: known({ contrastToNoise, shading }), thickness: known({ medianThicknessMm }) };
}

/** As if it had been run in Align, where it can then be inspected. */
function asTrial(found: Registration, animal: Animal, bench: Bench, context: Context): Trial {
  const [{ scan: moving, template }, { setup, templateMask }] = [animal, bench];
  const inputs = { channels: [{ moving, fixed: template.image }], fixedMask: template.brainMask };
  const asked = { title: 'Nonlinear', setup: setupSchema.parse({ ...setup, templateMask }) };
  return trialOf(found, inputs, asked, context);
}

/** Runs some stages of a scan's segmentation on what the project holds of the others. */
export async function segmentLayers(
  { stages, outgoing, ...bench }: Bench & { stages: StageName[]; outgoing: Outgoing[] },
  context: Context,
): Promise<Ran> {
  const [{ animal, given }, { name }] = [unpackBench(bench), bench.scan.layer];
  const [computed, warnings] = [new Map<string, Entry>(), {} as Ran['warnings']];

  /** Later steps see a result with its hand edits. */
  const watched = (step: Step, stage: StageName): Step => ({
    ...step,
    async run(earlier, work) {
      tell(`${STAGES[stage].title}: ${step.title}`);
      const own = (warnings[stage] ??= stage === 'mask' ? sideDoubts(animal.scan) : []);
      const made = await step.run(earlier, { ...work, warnings: own });
      const amended = entriesOf(made).map((entry) => {
        const old = outgoing.find(({ segment }) => keyOf(segment) === keyOf(entry));
        computed.set(keyOf(entry), entry);
        if (!old || !('ids' in entry.value)) return entry;
        return { ...entry, value: { ...entry.value, ids: withHandEdits(entry.value.ids, old) } };
      });
      return { ...made, ...anatomyOf(amended) };
    },
  });
  const steps = STEPS.flatMap((step) => {
    const stage = stageOf(step);
    // Later steps read the corrected image, even if its layer has been removed.
    const isNeeded = stage && (stages.includes(stage) || step.makes.includes('corrected'));
    return isNeeded ? watched(step, stage) : [];
  });
  const { anatomy, findings, failure } = await segmentAnimal(
    animal,
    given,
    settingsOf(bench.setup.parameters),
    stretchOf(context, 0, PIPELINE_SHARE),
    undefined,
    steps,
  ).catch((error: unknown) => Promise.reject(about(name, error)));
  // A scan whose tissues cannot be told apart leaves nothing behind that looks like a result.
  if (failure && !anatomy.tissue) {
    const isUnaligned = !anatomy.transform;
    const remedy = 'In Align, give it a start and accept the result. Then segment it again.';
    throw about(name, new Problem(failure, isUnaligned ? remedy : undefined));
  }

  tell('Storing the layers');
  const entries = entriesOf(anatomy);
  const layers = entries
    .filter(({ stage }) => stages.includes(stage))
    .map((entry) => packEntry(computed.get(keyOf(entry)) ?? entry, entry, name));
  const places = [...bench.given.map(({ segment }) => segment), ...layers];
  const marks = entries
    .filter(({ stage, result }) => stage === result)
    .map(({ stage, value }) => {
      const { mark } = places.find(({ result }) => result === stage) ?? {};
      return [stage, 'ids' in value ? markOf(value) : mark];
    });
  if (failure && layers.length === 0) throw about(name, new Problem(failure));
  const built = packProducts(anatomy.surfaces ?? [], operationById('surface.build'), [bench.scan]);
  return {
    ...{ layers, warnings, failure: failure ?? null },
    pieces: built.filter((each) => 'piece' in each),
    trial: findings.registration ? asTrial(findings.registration, animal, bench, context) : null,
    figures: figuresByStage(anatomy),
    marks: Object.fromEntries(marks),
  };
}
