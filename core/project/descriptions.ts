import { z } from 'zod';
import { determinant } from '../geometry/affine.ts';
import { voxelCount } from '../geometry/grid.ts';
import { labelSchema, labelTableSchema, MOST_LEVELS } from '../labels/table.ts';
import { partSchema } from '../library/roles.ts';
import { MORPH_STATES } from '../mesh/morphing.ts';
import { sourceFileSchema } from '../provenance/record.ts';
import { segmentRecordSchema } from '../segmenting/record.ts';
import { frameCount, VOXEL_ARRAYS, type VoxelType } from '../volume.ts';
import { affineSchema, outcomeSchema } from './alignment.ts';

// What a project's rows may hold. Fields that are not named here are kept as they are.

export const MOST_VOXELS = 2 ** 31;
const MOST_FRAMES = 2 ** 20;
const MOST_ELEMENTS = 2 ** 27;

const size = z.number().int().min(1);
const texts = z.array(z.string());

export const gridSchema = z
  .object({ dims: z.tuple([size, size, size]), affine: affineSchema })
  .refine((grid) => voxelCount(grid) <= MOST_VOXELS, 'It has too many voxels')
  .refine(({ affine }) => determinant(affine) !== 0, 'Its voxels have no volume');

const headerSchema = z
  .looseObject({
    sformCode: z.number(),
    qformCode: z.number(),
    qform: affineSchema.nullable(),
    extraDims: z.array(size).max(4),
    timeStep: z.number(),
    timeUnitCode: z.number(),
    intentCode: z.number(),
    intentParameters: z.array(z.number()).max(3),
    description: z.string(),
    space: z.string(),
  })
  .refine((header) => frameCount(header) <= MOST_FRAMES, 'It has too many volumes');

const space = z.looseObject({ grid: gridSchema, header: headerSchema });
const origin = {
  name: z.string(),
  fileName: z.string(),
  sourcePath: z.string(),
  sources: z.array(sourceFileSchema).optional(),
  warnings: texts,
  part: partSchema.optional(),
  segment: segmentRecordSchema.optional(),
};

/** A cycle of parents is let through, as `lineage` follows a parent only to a lower level. */
export const storedLabelsSchema = z.array(labelSchema.extend({ level: size.max(MOST_LEVELS) }));
const table = labelTableSchema.extend({ labels: storedLabelsSchema });

const image = space.extend({
  ...origin,
  kind: z.literal('image'),
  voxelType: z.enum(Object.keys(VOXEL_ARRAYS) as VoxelType[]),
  scale: z.object({ slope: z.number(), intercept: z.number() }),
});
const labels = space.extend({
  ...origin,
  kind: z.literal('labels'),
  table,
  notice: z.string(),
  forebears: z.array(z.number().int()).optional(),
});
export const layerSchema = z.discriminatedUnion('kind', [image, labels]);

const side = z.enum(['left', 'right']).nullable();
const elements = z.number().int().min(0).max(MOST_ELEMENTS);
const metadata = z.array(z.tuple([z.string(), z.string()]));
/** JSON writes NaN as null, and a GIFTI file's matrix is kept whatever it holds. */
const matrix = z.array(
  z
    .number()
    .nullable()
    .transform((value) => value ?? NaN),
);
const systems = z.array(z.object({ dataSpace: z.string(), transformedSpace: z.string(), matrix }));
const mapNotes = z
  .object({ intent: z.string(), metadata })
  .nullable()
  .transform((notes) => notes ?? undefined);

export const pieceSchema = z.looseObject({
  kind: z.literal('piece'),
  piece: z.discriminatedUnion('kind', [
    z.looseObject({
      ...origin,
      kind: z.literal('shape'),
      state: z.enum(MORPH_STATES).nullable(),
      triangles: elements,
    }),
    z.looseObject({ ...origin, kind: z.enum(['values', 'labels']), maps: texts.min(1), table }),
  ]),
  side,
  vertices: elements,
  home: z.looseObject({ id: z.number().int(), name: z.string(), side, vertices: elements }),
  notes: z.looseObject({
    gifti: z.object({ file: metadata, points: metadata, triangles: metadata, systems }).optional(),
    maps: z.array(mapNotes).optional(),
    metadata: metadata.optional(),
    nameOfZero: z.string().optional(),
  }),
  notice: z.string().optional(),
  listedIn: z.string().optional(),
});

/** A row of `layers`. */
export const descriptionSchema = z.discriminatedUnion('kind', [image, labels, pieceSchema]);
export type Description = z.infer<typeof descriptionSchema>;

export const alignmentSchema = z.looseObject({
  ...outcomeSchema.shape,
  names: z.object({ scan: z.string(), template: z.string() }),
  fixed: space,
  moving: space,
  version: z.string(),
});

/** The bytes in each of a layer's or a piece's arrays. */
export function frameSizes(described: Description): number[] {
  if (described.kind === 'labels') return [];
  if (described.kind === 'image') {
    const { grid, header, voxelType } = described;
    const bytes = voxelCount(grid) * VOXEL_ARRAYS[voxelType].BYTES_PER_ELEMENT;
    return new Array<number>(frameCount(header)).fill(bytes);
  }
  const { piece, vertices } = described;
  if (piece.kind === 'shape') return [12 * vertices, 12 * piece.triangles];
  return piece.maps.map(() => 4 * vertices);
}
