import type { Affine } from './geometry/affine.ts';
import { voxelCount, type Grid } from './geometry/grid.ts';

export const VOXEL_ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type VoxelType = keyof typeof VOXEL_ARRAYS;
export type VoxelArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

/** value = stored * slope + intercept */
export interface Scale {
  slope: number;
  intercept: number;
}
export const UNSCALED: Scale = { slope: 1, intercept: 0 };

/** What the source file said, kept so that a saved volume says it again. */
export interface Header {
  sformCode: number;
  qformCode: number;
  /** Null where it is not used. Otherwise in millimetres, like the grid's affine. */
  qform: Affine | null;
  /** The dimensions after x, y and z, such as [1, 6]. */
  extraDims: number[];
  timeStep: number;
  timeUnitCode: number;
  intentCode: number;
  intentParameters: number[];
  description: string;
  /** AFNI's name for the template space, such as NMT2. */
  space: string;
}

export interface Extension {
  code: number;
  bytes: Uint8Array;
}

/** One or more frames on one grid. The first axis runs fastest, and frames follow each other. */
export interface Volume {
  grid: Grid;
  header: Header;
  data: VoxelArray;
  scale: Scale;
  extensions: Extension[];
  /** What was doubtful in the source. */
  warnings: string[];
}

/** How a description starts once left and right have been exchanged by hand. */
export const FLIP_NOTE = 'Left and right flipped by Earbar. ';

export const notesFlip = ({ description }: Header): boolean =>
  description.startsWith(FLIP_NOTE.trim());

/** The header of a volume that comes from no file. */
export function newHeader(grid: Grid, description = ''): Header {
  return {
    sformCode: 1,
    qformCode: 1,
    qform: grid.affine,
    extraDims: [],
    timeStep: 0,
    timeUnitCode: 0,
    intentCode: 0,
    intentParameters: [0, 0, 0],
    description,
    space: '',
  };
}

export function newVolume(grid: Grid, data: VoxelArray, header = newHeader(grid)): Volume {
  return { grid, header, data, scale: UNSCALED, extensions: [], warnings: [] };
}

export function sidesAreKnown(header: Header): boolean {
  return header.sformCode > 0 || header.qformCode > 0;
}

export function frameCount(header: Header): number {
  return header.extraDims.reduce((product, size) => product * size, 1);
}

export function frameOf(volume: Volume, frame: number): VoxelArray {
  const size = voxelCount(volume.grid);
  return volume.data.subarray(frame * size, (frame + 1) * size);
}

export function voxelTypeOf(data: VoxelArray): VoxelType {
  return data.constructor.name.replace('Array', '').toLowerCase() as VoxelType;
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Views bytes as voxels, copying only when they are not aligned. */
export function voxelsFromBytes(type: VoxelType, bytes: Uint8Array): VoxelArray {
  const Voxels = VOXEL_ARRAYS[type];
  const aligned = bytes.byteOffset % Voxels.BYTES_PER_ELEMENT ? new Uint8Array(bytes) : bytes;
  const length = aligned.length / Voxels.BYTES_PER_ELEMENT;
  return new Voxels(aligned.buffer as ArrayBuffer, aligned.byteOffset, length);
}
