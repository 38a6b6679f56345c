import { z } from 'zod';
import type { Summary } from '../history/summary.ts';
import { PAGE_STEPS, type Entry, type Moment } from '../history/timeline.ts';
import type { Sitting, Version } from '../history/timeline.ts';
import type { Change, Edit } from '../project/edit.ts';
import type { ProjectState } from './contract.ts';

const project = z.string();
const revision = z.number().int().min(0);
const span = z.object({ first: revision.min(1), last: revision });
const id = z.number().int();

const structure = z.object({ layer: id, id, locked: z.array(id) });
export type StructureToRestore = z.infer<typeof structure>;

/** The messages of the timeline. */
export const HISTORY_REQUESTS = {
  versions: z.object({}),
  /** Null takes the name away. */
  nameVersion: z.object({ project, revision, name: z.string().nullable() }),
  sittings: z.object({ from: revision }),
  entries: span.refine(({ first, last }) => last - first < PAGE_STEPS),
  netChange: span,
  /** From now on, what is read is the project after step `to`, or for null the present. */
  showMoment: z.object({ project, from: revision.nullable(), to: revision.nullable() }),
  proposeRestoring: z.object({ project, revision, structure: structure.optional() }),
  compactProject: z.object({ project }),
  copyWithoutHistory: z.object({ project, path: z.string().min(1) }),
};

/** Nothing is stored until the edit is committed. */
export interface Restoring {
  edit: Edit;
  summary: Summary;
  warnings: string[];
}

/** Of a file, in bytes. */
export interface Sizes {
  before: number;
  after: number;
}

export interface HistoryResponses {
  versions: Version[];
  nameVersion: void;
  sittings: Sitting[];
  entries: Entry[];
  netChange: Summary;
  /** The changes lead from the voxels of step `from` to those now shown. Without it there are none. */
  showMoment: { moment: Moment | null; state: ProjectState; changes: Change[] };
  proposeRestoring: Restoring;
  compactProject: Sizes & { state: ProjectState };
  copyWithoutHistory: Sizes;
}
