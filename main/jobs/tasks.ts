import type { Context } from '../../native/control.ts';
import { carryLayers, jacobianLayer } from '../aligning/carrying.ts';
import { writeAlignment } from '../aligning/exporting.ts';
import { importSecondAnimal } from '../aligning/second-animal.ts';
import { importTemplate } from '../aligning/template.ts';
import { readResult, registerLayers } from '../aligning/trials.ts';
import { performTask } from '../batch/performing.ts';
import { stackFiles, surveySections } from '../building/from-files.ts';
import { carryContent, carryPoint } from '../library/carrying.ts';
import { pairTemplates } from '../library/pairing.ts';
import { takeIn } from '../library/importing.ts';
import { importEntry } from '../library/opening.ts';
import { writeSeries } from '../dicom/importing.ts';
import { listSeries } from '../dicom/listing.ts';
import type * as Planning from '../planning/exporting.ts';
import { writeLayer } from '../project/exporting.ts';
import { importDemo, importFiles } from '../project/importing.ts';
import { writeLevels } from '../project/levels.ts';
import { writeParts, writePiece } from '../project/piece-exporting.ts';
import type { ReviewWriting } from '../review-file/writing.ts';
import { composeRelease } from '../release/composing.ts';
import { networksOnLayer } from '../segmentation/networks/on-layer.ts';
import { checkProject, recoverProject } from '../recovery/checking.ts';
import { repairLayers } from '../repair/layers.ts';
import { segmentLayers } from '../segmenting/running.ts';
import { surveyLayers } from '../segmenting/surveying.ts';
import { runOnFiles } from './on-files.ts';
import { runOnLayer } from './on-layer.ts';
import { runOnSurfaces } from './on-surfaces.ts';

// Planning's mesh libraries take a while to load, which no other job should wait for.
const planning = (): Promise<typeof Planning> => import('../planning/exporting.ts');

const FUNCTIONS = {
  importFiles,
  importDemo,
  listSeries,
  writeSeries,
  writeLayer,
  writeLevels,
  composeRelease,
  runOnFiles,
  performTask,
  runOnLayer,
  repairLayers,
  runOnSurfaces,
  writePiece,
  writeParts,
  surveySections,
  stackFiles,
  networksOnLayer,
  importTemplate,
  takeIn,
  pairTemplates,
  carryPoint,
  carryContent,
  importEntry,
  importSecondAnimal,
  registerLayers,
  readResult,
  carryLayers,
  jacobianLayer,
  writeAlignment,
  segmentLayers,
  surveyLayers,
  checkProject,
  recoverProject,
  writeReview: async (input: ReviewWriting, context: Context) =>
    (await import('../review-file/writing.ts')).writeReview(input, context),
  drawSheet: async (input: Planning.SheetDrawing) => (await planning()).drawSheet(input),
  writePlan: async (input: Planning.PlanWriting) => (await planning()).writePlan(input),
};
type Functions = typeof FUNCTIONS;

export type TaskName = keyof Functions;
export type TaskInput<Name extends TaskName> = Parameters<Functions[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Functions[Name]>>;

/** All that a worker can be asked to do. */
export const TASKS: {
  [Name in TaskName]: (input: TaskInput<Name>, context: Context) => unknown;
} = FUNCTIONS;

export interface TaskMessage<Name extends TaskName = TaskName> {
  task: Name;
  input: TaskInput<Name>;
  context: Context;
}
