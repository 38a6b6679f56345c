import type { VoxelType } from '../../volume.ts';

/** Datatype codes from nifti1.h. */
export const DATATYPE_CODES: Record<VoxelType | 'int64' | 'uint64', number> = {
  uint8: 2,
  int16: 4,
  int32: 8,
  float32: 16,
  float64: 64,
  int8: 256,
  uint16: 512,
  uint32: 768,
  int64: 1024,
  uint64: 1280,
};

export type Scalar = 'Uint8' | 'Int16' | 'Int32' | 'BigInt64' | 'Float32' | 'Float64';
type Place = readonly [offset: number, type: Scalar];

/** Where each numeric field lies: in NIfTI-1, then in NIfTI-2. */
export const FIELDS = {
  dim: [
    [40, 'Int16'],
    [16, 'BigInt64'],
  ],
  intentParameters: [
    [56, 'Float32'],
    [80, 'Float64'],
  ],
  intentCode: [
    [68, 'Int16'],
    [504, 'Int32'],
  ],
  datatypeAndBits: [
    [70, 'Int16'],
    [12, 'Int16'],
  ],
  pixdim: [
    [76, 'Float32'],
    [104, 'Float64'],
  ],
  voxOffset: [
    [108, 'Float32'],
    [168, 'BigInt64'],
  ],
  slopeAndIntercept: [
    [112, 'Float32'],
    [176, 'Float64'],
  ],
  units: [
    [123, 'Uint8'],
    [500, 'Int32'],
  ],
  formCodes: [
    [252, 'Int16'],
    [344, 'Int32'],
  ],
  quaternionAndShift: [
    [256, 'Float32'],
    [352, 'Float64'],
  ],
  srows: [
    [280, 'Float32'],
    [400, 'Float64'],
  ],
} as const satisfies Record<string, readonly [Place, Place]>;

export const HEADER_BYTES = [348, 540] as const;

export function scalarBytes(type: string): number {
  return Number(/\d+/.exec(type)?.[0]) / 8;
}

/** In aux_file. Codes of 0 would say so too, but would lose the origin and the axes' order. */
export const SIDES_UNKNOWN = 'Earbar: sides unknown';
