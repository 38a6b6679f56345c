import type { Side } from '../labels/mirror.ts';
import { EMPTY_TABLE, MAX_LABEL_ID, mergeLabels, type LabelTable } from '../labels/table.ts';
import { Problem } from '../problem.ts';
import { counted } from '../wording.ts';
import type { GiftiEncoding, Metadata } from './stored.ts';
import type { Mesh } from './surface.ts';

/** One number for each vertex, such as thickness, one time point or one parcellation. */
export interface VertexMap<Values> {
  name: string;
  values: Values;
  /** What a GIFTI file said of it. The intent lacks its NIFTI_INTENT_. */
  gifti?: { intent: string; metadata: Metadata };
}

interface Common {
  /** Workbench shows data only on a surface of the same side. */
  side?: Side;
  /** What a GIFTI file said of itself. */
  metadata?: Metadata;
  encoding?: GiftiEncoding;
  warnings?: string[];
}

/** NaN is a missing value. */
export interface VertexValues extends Common {
  kind: 'values';
  maps: VertexMap<Float32Array>[];
}

/** 0 is no label. */
export interface VertexLabels extends Common {
  kind: 'labels';
  maps: VertexMap<Uint32Array>[];
  table: LabelTable;
  /** What the source's table called 0. */
  nameOfZero?: string;
}

/** One map or more, all as long as their surface has vertices. */
export type VertexData = VertexValues | VertexLabels;

export function vertexValues(name: string, values: Float32Array, side?: Side): VertexValues {
  return { kind: 'values', maps: [{ name, values }], side };
}

export function vertexCount(held: VertexData | Mesh): number {
  return 'maps' in held ? held.maps[0].values.length : held.points.length / 3;
}

/** The labels that some vertex has, in rising order. */
export function idsIn(maps: readonly VertexMap<Uint32Array>[]): number[] {
  const ids = new Set(maps.flatMap(({ values }) => [...new Set(values)]));
  return [...ids].filter((id) => id > 0).sort((a, b) => a - b);
}

/** Its table, with any label that only its vertices have. */
export function tableOfAll({ table, maps }: Pick<VertexLabels, 'table' | 'maps'>): LabelTable {
  return mergeLabels(
    table,
    idsIn(maps).map((id) => ({ id })),
  );
}

/** Whether a table's name for 0 is one of the usual ones for what is not cortex, or not known. */
export function meansNoLabel(name: string): boolean {
  return /^\W*$|\?\?\?|unknown|unlabel|unassigned|background|medial.?wall|^(none|clear label|label.0)$/i.test(
    name,
  );
}

/** A missing value becomes no label. */
export function asLabels(data: VertexData): VertexLabels {
  if (data.kind === 'labels') return data;
  const maps = data.maps.map((map) => {
    const odd = map.values.find((v) => v < 0 || v > MAX_LABEL_ID || Math.abs(v % 1) > 0);
    if (odd === undefined) return { ...map, values: new Uint32Array(map.values) };
    throw new Problem(
      `Values such as ${Number(odd.toPrecision(6))} are not labels, which are whole numbers from 0 up.`,
      'Keep them as values, in a .shape.gii or .func.gii.',
    );
  });
  return { ...data, kind: 'labels', maps, table: tableOfAll({ table: EMPTY_TABLE, maps }) };
}

export function asValues(data: VertexData): VertexValues {
  if (data.kind === 'values') return data;
  const inexact = idsIn(data.maps).find((id) => Math.fround(id) !== id);
  if (inexact) {
    throw new Problem(
      `A file of values cannot hold the label ${inexact} exactly.`,
      'Keep them as labels, in a .label.gii.',
    );
  }
  const maps = data.maps.map((map) => ({ ...map, values: new Float32Array(map.values) }));
  return {
    kind: 'values',
    maps,
    side: data.side,
    metadata: data.metadata,
    encoding: data.encoding,
  };
}

/** Maps count from 1. */
export function onlyMap<Data extends VertexData>(data: Data, number: number): Data {
  const { length } = data.maps;
  if (number <= length) return { ...data, maps: [data.maps[number - 1]] };
  throw new Problem(
    `It has ${counted(length, 'map')}, so there is no map ${number}.`,
    'See them with "earbar info".',
  );
}

interface Named {
  path: string;
  value: VertexData | Mesh;
}

/** Refuses data, or a second surface, that cannot belong to the surface. */
export function requireSameVertices(given: Named, surface: Named): void {
  const [found, expected] = [vertexCount(given.value), vertexCount(surface.value)];
  if (found === expected) return;
  const [has, others] = [found, expected].map((count) => count.toLocaleString('en-US'));
  const what = 'maps' in given.value ? counted(found, 'value') : `${has} vertices`;
  throw new Problem(
    `${given.path}: It has ${what}, but ${surface.path} has ${others} vertices.`,
    'Give files that were made on the same mesh.',
  );
}
