import { parentPort } from 'node:worker_threads';
import type { Trial } from '../../core/api/aligning.ts';
import type { LabelArray } from '../../core/labels/atlas.ts';
import { diffLabels, type Patch } from '../../core/labels/patch.ts';
import { about, Problem } from '../../core/problem.ts';
import { setupSchema } from '../../core/project/alignment.ts';
import type { SegmentRecord, StageName } from '../../core/segmenting/record.ts';
import { isFirst, keyOf, STAGES, titleOf, type Marks } from '../../core/segmenting/stages.ts';
import { stretchOf, type Context } from '../../native/control.ts';
import { trialOf } from '../aligning/trials.ts';
import { packResult } from '../jobs/on-layer.ts';
import { packProducts } from '../jobs/surface-products.ts';
import { operationById } from '../operations/index.ts';
import type { PackedLayer } from '../project/packing.ts';
import type { PackedPiece } from '../project/piece-packing.ts';
import type { Anatomy, Step, Work } from '../segmentation/anatomy.ts';
import { segmentAnimal, STEPS } from '../segmentation/pipeline.ts';
import { anatomyOf, entriesOf, stageOf, type Entry } from './anatomy.ts';
import { unpackBench, type Bench } from './bench.ts';
import { figuresOf } from './figures.ts';
import { markOf, withHandEdits, type Outgoing } from './hand-edits.ts';
import { settingsOf } from './settings.ts';

type Remarks = Pick<SegmentRecord, 'warnings' | 'figures' | 'findings'>;

export interface Ran {
  /** Each as it was computed, with the hand edits that it takes over. */
  layers: (Pick<SegmentRecord, 'stage' | 'result' | 'mark'> & { packed: PackedLayer; patch?: Patch })[];
  pieces: PackedPiece[];
  trial: Trial | null;
  remarks: Partial<Record<StageName, Remarks>>;
  marks: Marks;
  failure: string | null;
}

const PIPELINE_SHARE = 0.93;

const tell = (note: string): void => parentPort?.postMessage({ note });

function tellStep(title: string): void {
  const step = STEPS.find((each) => each.title === title);
  tell(step ? `${STAGES[stageOf(step.makes[0])].title}: ${title}` : title);
}

const markOfImage = (packed: PackedLayer): number =>
  'frames' in packed ? parseInt(packed.frames[0].hash.slice(0, 12), 16) : 0;

/** `edited` are the voxels that later stages saw, if they are not the computed ones. */
function packEntry(
  { value, notice, ...place }: Entry,
  scan: string,
  edited?: LabelArray,
): Ran['layers'][number] {
  const packed = packResult(value, `${titleOf(place)} of ${scan}`, []);
  if (!('ids' in value) || !('chunks' in packed)) return { ...place, packed, mark: markOfImage(packed) };
  packed.layer.notice = notice;
  return { ...place, packed, mark: markOf(value), patch: edited && diffLabels(value.ids, edited) };
}

/** Runs some stages of a scan's segmentation on what the project holds of the others. */
export async function segmentLayers(
  { stages, outgoing, ...bench }: Bench & { stages: StageName[]; outgoing: Outgoing[] },
  context: Context,
): Promise<Ran> {
  const [{ animal, given }, { name }] = [unpackBench(bench), bench.scan.layer];
  const settings = { ...settingsOf(bench.setup), surfaces: stages.includes('surfaces') };
  const [computed, remarks] = [new Map<string, Entry>(), {} as Ran['remarks']];
  const seen = new Set<string>();

  function amend(made: Partial<Anatomy>, step: Step, work: Work): Partial<Anatomy> {
    const stage = stageOf(step.makes[0]);
    const own = (remarks[stage] ??= { warnings: [], figures: [], findings: {} });
    own.warnings.push(...work.warnings.splice(0));
    for (const [key, found] of Object.entries(work.findings))
      if (!seen.has(key) && seen.add(key) && !['registration', 'surfaces'].includes(key))
        own.findings[key] = JSON.parse(JSON.stringify(found ?? null));
    own.figures.push(...figuresOf(made, work.findings));
    const entries = entriesOf(made).map((entry) => {
      const old = outgoing.find(({ segment }) => keyOf(segment) === keyOf(entry));
      computed.set(keyOf(entry), entry);
      if (!old || !('ids' in entry.value)) return entry;
      return { ...entry, value: { ...entry.value, ids: withHandEdits(entry.value.ids, old) } };
    });
    return { ...made, ...anatomyOf(entries) };
  }

  const own = stretchOf(context, 0, PIPELINE_SHARE);
  const { anatomy, findings, failure } = await segmentAnimal(animal, given, settings, own, tellStep, amend)
    .catch((error: unknown) => Promise.reject(about(name, error)));
  // A scan whose tissues cannot be told apart leaves nothing behind that looks like a result.
  if (failure && !anatomy.tissue) throw about(name, new Problem(failure));

  tell('Storing the layers');
  const entries = entriesOf(anatomy);
  const layers = entries
    .filter(({ stage }) => stages.includes(stage))
    .map((entry) => {
      const edited = 'ids' in entry.value ? entry.value.ids : undefined;
      return packEntry(computed.get(keyOf(entry)) ?? entry, name, edited);
    });
  const imageMarks = [...bench.given.map(({ segment }) => segment), ...layers];
  const marks = entries.filter(isFirst).map((entry) => {
    const { stage, value } = entry;
    return [stage, 'ids' in value ? markOf(value) : imageMarks.find((each) => keyOf(each) === keyOf(entry))?.mark];
  });
  const { scan, template } = bench.setup;
  const inputs = {
    channels: [{ moving: animal.scan, fixed: animal.template.image }],
    fixedMask: animal.template.brainMask,
  };
  const asked = { title: 'Nonlinear', setup: setupSchema.parse({ scan, template, templateMask: bench.templateMask }) };
  const made = packProducts(anatomy.surfaces ?? [], operationById('surface.build'), [bench.scan]);
  return {
    layers,
    pieces: made.filter((each) => 'piece' in each),
    trial: findings.registration ? trialOf(findings.registration, inputs, asked, context) : null,
    remarks,
    marks: Object.fromEntries(marks),
    failure: failure ?? null,
  };
}
