import type { Atlas } from './labels/atlas.ts';
import type { Volume } from './volume.ts';

export interface TemplateLabels {
  /** Short, fit for a file name and unique in its template: "CHARM", "segmentation". */
  name: string;
  /** Tissue classes and masks are told from anatomical regions by their file's name. */
  kind: 'atlas' | 'tissue';
  atlas: Atlas;
  /** The terms that its authors set, to be shown wherever it is carried. Often empty. */
  notice: string;
}

/** Volumes in one space. Each keeps its own grid. */
export interface Template {
  name: string;
  /** The T1: a head where the folder has one, else a stripped brain. */
  image: Volume;
  brainMask: Volume;
  t2: Volume | null;
  labels: TemplateLabels[];
  /** Tissue maps that hold probabilities. */
  maps: { name: string; volume: Volume }[];
  /** The paths that were read. */
  files: string[];
  /** What was chosen, borrowed or passed over. */
  notes: string[];
  warnings: string[];
}
