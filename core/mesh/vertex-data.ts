import type { Side } from '../labels/mirror.ts';
import type { LabelTable } from '../labels/table.ts';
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
