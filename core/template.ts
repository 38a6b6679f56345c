import type { Atlas } from './labels/atlas.ts';
import type { TemplateFile, Tissue } from './library/roles.ts';
import type { Volume } from './volume.ts';

export interface TemplateLabels {
  /** Short, fit for a file name and unique in its template: "CHARM", "segmentation". */
  name: string;
  /** Tissue classes and masks, as against anatomical regions. */
  kind: 'atlas' | 'tissue';
  atlas: Atlas;
  /** The terms that its authors set, to be shown wherever it is carried. Often empty. */
  notice: string;
  /** Of the tissue classes, where it is known: the ids that make up each tissue. */
  classes?: TemplateFile['classes'];
}

/** Volumes in one space. Each keeps its own grid. */
export interface Template {
  name: string;
  /** The T1: a head where the folder has one, else a stripped brain. */
  image: Volume;
  brainMask: Volume;
  t2: Volume | null;
  labels: TemplateLabels[];
  /** Tissue maps that hold probabilities. A prior names its tissue. */
  maps: { name: string; volume: Volume; tissue?: Tissue }[];
  /** The paths that were read. */
  files: string[];
  /** What each of its files is, with the surfaces and landmarks, which are not read. */
  roles: TemplateFile[];
  /** What was chosen, borrowed or passed over. */
  notes: string[];
  warnings: string[];
}
