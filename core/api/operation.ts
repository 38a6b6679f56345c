import type { Finding } from '../checking/finding.ts';
import type { ColourMapName } from '../display/colourmaps.ts';
import type { Vec3 } from '../geometry/affine.ts';
import type { Patch } from '../labels/patch.ts';

/** Places in the world, or `lines`: lists of a surface's vertex numbers. */
type Drawn = 'point' | 'points' | 'lines';

/** One parameter of an operation, as forms, help texts and the manual show it. */
export interface Field {
  name: string;
  label: string;
  summary: string;
  type: 'number' | 'boolean' | 'choice' | 'text' | 'texts' | 'id' | 'ids' | Drawn;
  unit: string;
  /** What an empty list or text stands for. */
  whenEmpty: string;
  choices: string[];
  required: boolean;
  /** The value used when none is given. */
  fallback?: string | number | boolean | number[];
  /** The value that a form starts with. */
  initial?: string | number | boolean | number[];
  /** Rarely needed, so a form folds it away. */
  advanced: boolean;
  /** Its value is an intensity, or its ids are labels, of that input. */
  of?: string;
  /** A form shows it only while that other field has one of those values. */
  onlyWith?: [name: string, ...values: (string | boolean)[]];
}

/** How Curate lists its operations. The drawing tools run `Pointer`, and `Check` has its own panel. */
export const GROUPS = ['Segment', 'Clean up', 'Sides', 'Hierarchy', 'Measure', 'Build'] as const;
export type Group = (typeof GROUPS)[number] | 'Pointer' | 'Check';

/**
 * An input that the app feeds. Layers feed `volume`, `space` and `labels`, which alone needs a label
 * layer. Shapes, overlays, alignments and templates feed the others, which no operation with a
 * group lists.
 */
export interface LayerInput {
  name: string;
  label: string;
  summary: string;
  kind: 'labels' | 'volume' | 'voxels' | 'space' | 'mesh' | 'vertexData' | 'transform' | 'template';
  count: 'one' | 'optional' | 'many';
}

/** A further result, which is made on request. */
export interface Extra {
  name: string;
  label: string;
  summary: string;
  /** It is the report's table, which the app exports from where it is shown. */
  isTable?: boolean;
  /** It is an image of shares from 0 to 1, which the app lays over the anatomy in these colours. */
  colourMap?: ColourMapName;
}

export interface OperationInfo {
  id: string;
  title: string;
  summary: string;
  paper: string;
  /** It changes its input, so its result is previewed before it is applied. */
  edits: boolean;
  makesLayer: boolean;
  /** It has a group, so a form can run it on the layer being edited. */
  onLayer: boolean;
  /** The Scan menu offers it, with a form for all its inputs. */
  onScan?: boolean;
  group?: Group;
  inputs: LayerInput[];
  extras: Extra[];
  fields: Field[];
}

/** It measures: its result is a table of labels, taken at the level that is shown. */
export function tabulates({ extras }: OperationInfo): boolean {
  return extras.some(({ isTable }) => isTable);
}

/** What a row of a table is about. */
export interface Place {
  ids: number[];
  /** Without it, the inside of the first label. */
  atMm?: Vec3;
}

export interface Table {
  columns: string[];
  rows: (string | number)[][];
  /** The rows before they were rounded, with null for what has no value. */
  values?: (string | number | null)[][];
  /** One for each row. The app shows such a table beside the slices. */
  places?: Place[];
}

/** How the labels differ from others on their grid. */
export interface Difference {
  patch: Patch;
  /** What to call a voxel that only these label, that only the others do, and that both do unalike. */
  names: [string, string, string];
}

/** What an operation tells the user. */
export interface Report {
  lines: string[];
  warnings: string[];
  table?: Table;
  difference?: Difference;
  findings?: Finding[];
  /** Parameters that would probably serve better. */
  suggestion?: { text: string; parameters: Record<string, number> };
  /** Labels that the result harms, which the user may want to protect. */
  harmed?: { id: number; text: string }[];
}

export const NO_VALUE = '–';

/** A cell of a report's table that is aligned to the right. */
export function isNumeric(cell: string | number | undefined): boolean {
  return /^-?[\d.]+$/.test(String(cell)) || cell === NO_VALUE;
}

/** Its result is shown before it is applied, be that an edit or the one layer that it builds. */
export function previews({ edits, group, extras }: OperationInfo): boolean {
  return edits || (group === 'Build' && extras.length === 0);
}
