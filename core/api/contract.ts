import { z } from 'zod';
import type { LabelEntry } from '../formats/tables/entries.ts';
import { labelTableSchema } from '../labels/table.ts';
import type { Plan } from '../planning/plan.ts';
import type { Alignment, TemplateLayers } from '../project/alignment.ts';
import type { Chunk } from '../project/chunks.ts';
import { editSchema, type Change, type History, type Provenance } from '../project/edit.ts';
import type { Layer } from '../project/layer.ts';
import type { Surface } from '../project/surface.ts';
import { viewSchema, type View } from '../project/view.ts';
import { ALIGN_REQUESTS, type AlignResponses } from './aligning.ts';
import { BUILD_REQUESTS, type BuildResponses, type Held } from './building.ts';
import { DOWNLOAD_REQUESTS, type DownloadResponses } from './downloading.ts';
import { DICOM_REQUESTS, seriesChoiceSchema, type DicomResponses } from './dicom.ts';
import { HISTORY_REQUESTS, type HistoryResponses } from './history.ts';
import { LIBRARY_REQUESTS, type LibraryResponses } from './library.ts';
import { COMPARE_REQUESTS, type CompareResponses } from './comparing.ts';
import type { OperationInfo, Report } from './operation.ts';
import { PLAN_REQUESTS, type PlanResponses } from './planning.ts';
import { BATCH_REQUESTS, type BatchResponses } from './batch.ts';
import { NETWORK_REQUESTS, type NetworkResponses } from './networks.ts';
import { REMARK_REQUESTS, type RemarkResponses } from './remarks.ts';
import { PROVENANCE_REQUESTS, type ProvenanceResponses } from './provenance.ts';
import { REVIEW_FILE_REQUESTS, type ReviewFileResponses } from './review-file.ts';
import { RECOVERY_REQUESTS, type RecoveryResponses } from './recovery.ts';
import { REPAIR_REQUESTS, type RepairResponses } from './repair.ts';
import { SEGMENT_REQUESTS, type SegmentResponses } from './segmenting.ts';
import { SURFACE_REQUESTS, type SurfaceResponses } from './surfaces.ts';
import { TABLE_REQUESTS, type TableResponses } from './tables.ts';

const nothing = z.object({});
const job = z.string();
const layer = z.number().int();
const path = z.string().min(1);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

/**
 * A write names the revision it builds on, so a stale window cannot corrupt the project, and has a
 * key, so sending it again after a lost answer does not repeat it.
 */
const write = z.object({ project: z.string(), revision: z.number().int(), key: z.string() });
export type Write = z.infer<typeof write>;

/** Each transport copies a message several times, so a large image travels in parts. */
export const IMAGE_PART_BYTES = 1 << 26;

/** Every message that the renderer may send. Each transport checks messages against these. */
export const REQUESTS = {
  start: z.object({ client: z.string() }),
  recentProjects: nothing,
  openFiles: z.object({
    job,
    paths: z.array(path),
    /** Files dropped on a browser, which has their content but not their place. */
    uploads: z.array(z.object({ name: path, bytes })),
    as: z.enum(['image', 'labels']).optional(),
    /** The surface that values and labels for vertices are meant for, where several would fit. */
    surface: z.number().int().optional(),
    series: seriesChoiceSchema.optional(),
    /** For a project. Without it, as the app was started. */
    readOnly: z.boolean().optional(),
  }),
  openDemo: z.object({ job }),
  closeProject: nothing,
  nameProject: z.object({ path }),
  discardUnnamed: z.object({ path }),
  newLabelLayer: z.object({ like: layer, name: z.string().min(1), table: labelTableSchema }),
  readTable: z.union([z.object({ path }), z.object({ name: path, bytes })]),
  imageVoxels: z.object({
    layer,
    frame: z.number().int().min(0),
    /** Counts pieces of `IMAGE_PART_BYTES`. Without it, the volume comes whole. */
    part: z.number().int().min(0).optional(),
  }),
  labelVoxels: z.object({ layer }),
  commit: write.extend({ edit: editSchema }),
  undo: write,
  redo: write,
  saveView: z.object({ project: z.string(), view: viewSchema }),
  runOperation: z.object({
    job,
    operation: z.string(),
    layer,
    parameters: z.record(z.string(), z.json()),
    /** Layers by input. `layer` comes before those of the first. */
    inputs: z.record(z.string(), z.array(layer)).optional(),
    extras: z.array(z.string()).optional(),
    /** Its new label layer is to be previewed, and so is held back from the project. */
    hold: z.boolean().optional(),
    /** For a measure: the level at which to take each hierarchy that has it. */
    level: z.number().int().min(1).optional(),
  }),
  cancelJob: z.object({ job }),
  exportLayer: z.object({ job, layer, path, allLevels: z.boolean(), replace: z.boolean() }),
  exportTable: z.object({
    path,
    columns: z.array(z.string()),
    rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
    replace: z.boolean(),
  }),
  exportLevels: z.object({
    job,
    layer,
    path,
    name: z.string().min(1),
    renumber: z.boolean(),
    replace: z.boolean(),
  }),
  listFolder: z.object({ path: z.string() }),
  choosePaths: z.object({
    purpose: z.enum([
      'open',
      'dicom',
      'table',
      'reply',
      'project',
      'readOnly',
      'checked',
      'recovered',
      'otherProject',
      'export',
      'csv',
      'labelTable',
      'levels',
      'release',
      'sections',
      'colours',
      'networks',
      'batchScans',
      'bids',
      'derivatives',
      'sectionPoints',
      'mriPoints',
      'template',
      'templateArchive',
      'pair',
      'scanPoints',
      'templatePoints',
      'result',
      'resultFolder',
      'transform',
      'mesh',
      'vertexData',
      'scene',
      'figure',
      'review',
      'sheet',
      'qc',
      'markups',
      'solid',
      'planFolder',
    ]),
    suggestion: z.string(),
  }),
  ...ALIGN_REQUESTS,
  ...BUILD_REQUESTS,
  ...NETWORK_REQUESTS,
  ...BATCH_REQUESTS,
  ...COMPARE_REQUESTS,
  ...DOWNLOAD_REQUESTS,
  ...DICOM_REQUESTS,
  ...HISTORY_REQUESTS,
  ...LIBRARY_REQUESTS,
  ...PLAN_REQUESTS,
  ...RECOVERY_REQUESTS,
  ...PROVENANCE_REQUESTS,
  ...REMARK_REQUESTS,
  ...REPAIR_REQUESTS,
  ...REVIEW_FILE_REQUESTS,
  ...SEGMENT_REQUESTS,
  ...SURFACE_REQUESTS,
  ...TABLE_REQUESTS,
};

export interface ProjectState {
  /** Differs each time a project is opened. */
  id: string;
  /** The same for all its copies. */
  identity: string;
  name: string;
  /** Null until the user names the project. It is stored all the same. */
  path: string | null;
  /** Why it cannot be edited, or null if it can. */
  readOnly: string | null;
  layers: Layer[];
  surfaces: Surface[];
  templates: TemplateLayers[];
  alignments: Alignment[];
  plans: Plan[];
  view: View;
  history: History;
}

export interface RecentProject {
  path: string;
  name: string;
  unnamed: boolean;
  modified: number;
}

export interface Folder {
  path: string;
  parent: string | null;
  roots: string[];
  separator: string;
  entries: { name: string; path: string; isFolder: boolean; bytes: number }[];
}

/** What an undo or a redo did. */
export interface Step {
  history: History;
  changes: Change[];
  /** All three are null if only voxels or plans changed. */
  layers: Layer[] | null;
  surfaces: Surface[] | null;
  alignments: Alignment[] | null;
}

/** What an operation would do. Nothing is stored until the renderer commits the changes. */
export interface Proposal {
  report: Report;
  changes: Change[];
  /** New layers, stored as absent. */
  added: Layer[];
  held?: Held;
  provenance: Provenance;
}

export interface Responses
  extends
    AlignResponses,
    BuildResponses,
    NetworkResponses,
    BatchResponses,
    CompareResponses,
    DownloadResponses,
    DicomResponses,
    HistoryResponses,
    LibraryResponses,
    PlanResponses,
    RecoveryResponses,
    ProvenanceResponses,
    RemarkResponses,
    RepairResponses,
    ReviewFileResponses,
    SegmentResponses,
    TableResponses,
    SurfaceResponses {
  start: {
    project: ProjectState | null;
    operations: OperationInfo[];
    /** Why files named on the command line did not open. */
    problem: string | null;
    /** The DICOM files and folders among them, whose series the user is to choose. */
    dicom?: string[];
    version: string;
  };
  recentProjects: RecentProject[];
  openFiles: ProjectState;
  openDemo: ProjectState;
  closeProject: void;
  nameProject: ProjectState;
  discardUnnamed: void;
  newLabelLayer: ProjectState;
  readTable: LabelEntry[];
  imageVoxels: Uint8Array;
  labelVoxels: Chunk[];
  commit: History;
  undo: Step;
  redo: Step;
  saveView: void;
  runOperation: Proposal;
  cancelJob: void;
  /** Files that exist stop the export, unless it may replace them. */
  exportLayer: { written: string[]; warnings: string[] } | { existing: string[] };
  exportTable: { written: string[] } | { existing: string[] };
  exportLevels: Responses['exportLayer'];
  listFolder: Folder;
  choosePaths: string[];
}

export type Method = keyof typeof REQUESTS;
export type Request<M extends Method> = z.infer<(typeof REQUESTS)[M]>;
export type Answer = { value: unknown } | { error: string };

export type ApiEvent =
  | { kind: 'progress'; job: string; fraction: number; note?: string }
  /** A job has a result so far, which `jobStage` gives. Events carry no arrays. */
  | { kind: 'stage'; job: string }
  /** The open project has proved damaged, and can no longer be edited. */
  | { kind: 'damaged'; project: string; readOnly: string }
  /** A window has started. Any other must stop editing. */
  | { kind: 'started'; client: string };

export interface Transport {
  send: (method: Method, request: unknown) => Promise<Answer>;
  listen: (listener: (event: ApiEvent) => void) => void;
  /** Only the desktop knows where a dropped file lies, and only it has system dialogs. */
  pathOf?: (file: object) => string;
}

export const CANCELLED = 'The job was cancelled.';
