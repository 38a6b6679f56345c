import { AXES, column, perAxis, transformPoint } from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { bytesOf, frameCount, sidesAreKnown, VOXEL_ARRAYS, voxelTypeOf } from '../../volume.ts';
import type { Volume, VoxelArray, VoxelType } from '../../volume.ts';
import { packWords } from '../meshes/big-endian.ts';
import type { VolumeFormat, Writer } from './format.ts';
import { readTail, writeTail } from './mgh-tail.ts';
import { cutOffHeader, fromColumns, shifted, statedPlan, unreadType } from './stated.ts';
import { decodeVoxels, scaledValues, swapBytes } from './voxels.ts';

const HEADER_BYTES = 284;
const GEOMETRY_AT = 30;
const TYPES: Record<number, VoxelType | undefined> = {
  0: 'uint8',
  1: 'int32',
  3: 'float32',
  4: 'int16',
  10: 'uint16',
};
/** Older FreeSurfer and nibabel lack unsigned shorts. */
const WRITTEN_CODES = [0, 4, 1, 3];
/** Voxel sizes, the axes' directions and the centre that FreeSurfer assumes where none are valid. */
const CORONAL = [1, 1, 1, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0];

/** A copy in the first of MGH's types that holds every value, or else in single precision. */
function storable(values: VoxelArray, warnings: string[]): { code: number; data: VoxelArray } {
  const own = WRITTEN_CODES.find((code) => TYPES[code] === voxelTypeOf(values));
  if (own !== undefined) return { code: own, data: values.slice() };
  const keeps = (data: VoxelArray): boolean =>
    data.every((value, at) => value === values[at] || Object.is(value, values[at]));
  const whole = values instanceof Int8Array ? Int16Array.from(values) : new Int32Array(values);
  if (keeps(whole)) return { code: whole instanceof Int16Array ? 4 : 1, data: whole };
  const data = new VOXEL_ARRAYS.float32(values);
  if (keeps(data)) return { code: 3, data };
  if (values.every((value) => Number.isInteger(value) && value >= 0 && value < 2 ** 32)) {
    throw new Problem(
      'MGH holds no whole number above 2,147,483,647, so labels would be merged.',
      'Write NIfTI or NRRD instead.',
    );
  }
  warnings.push('MGH holds single precision, so the values are rounded to about seven digits.');
  return { code: 3, data };
}

function encode(volume: Volume, warnings: string[]): Uint8Array[] {
  const { grid, header } = volume;
  const { code, data } = storable(scaledValues(volume), warnings);
  if (!sidesAreKnown(header))
    warnings.push('Its left and right are unknown, which MGH cannot say: they will look certain.');
  const sizes = voxelSizeMm(grid);
  const directions = AXES.flatMap((n) => column(grid.affine, n).map((step) => step / sizes[n]));
  const centre = transformPoint(
    grid.affine,
    perAxis((n) => grid.dims[n] / 2),
  );
  const head = new Uint8Array(HEADER_BYTES);
  head.set(packWords([1, ...grid.dims, frameCount(header), code, 0, Uint8Array.of(0, 1)]));
  head.set(packWords([Float32Array.of(...sizes, ...directions, ...centre)]), GEOMETRY_AT);
  return [head, swapBytes(bytesOf(data), data.BYTES_PER_ELEMENT), writeTail(volume)];
}

function writer(ending: string): Writer {
  return {
    ending,
    write(volume) {
      const warnings: string[] = [];
      const bytes = encode(volume, warnings);
      const file = ending === 'mgh' ? { plain: bytes, zipped: [] } : { plain: [], zipped: bytes };
      return { files: [file], warnings };
    },
  };
}

export const MGH: VolumeFormat = {
  name: 'MGH',
  endings: ['mgz', 'mgh'],
  recognises: (start) => String.fromCharCode(...start.subarray(0, 4)) === '\0\0\0\x01',
  headerBytes: () => HEADER_BYTES,
  plan(head) {
    if (head.length < HEADER_BYTES) throw cutOffHeader();
    const view = new DataView(head.buffer, head.byteOffset, head.length);
    const [x, y, z, frames, code] = [4, 8, 12, 16, 20].map((at) => view.getInt32(at));
    const type = TYPES[code];
    if (!type) throw unreadType(code);
    const isValid = view.getInt16(28) > 0;
    const held = isValid ? CORONAL.map((_, n) => view.getFloat32(GEOMETRY_AT + 4 * n)) : CORONAL;
    const steps = AXES.map((n) => AXES.map((r) => held[n] * held[3 + 3 * n + r]));
    const plan = statedPlan({
      sizes: frames === 1 ? [x, y, z] : [x, y, z, frames],
      affine: shifted(fromColumns(steps, held.slice(12)), [-x / 2, -y / 2, -z / 2]),
      doubt: !isValid && 'The header marks its axes and voxel size as not valid',
      type,
    });
    return {
      ...plan,
      storage: { encoding: 'raw', offset: HEADER_BYTES, tailBytes: 1 << 22 },
      finish: ({ voxels, after }) => ({
        data: decodeVoxels({ type, littleEndian: false }, voxels),
        ...readTail(after, plan.header),
      }),
    };
  },
  writers: [
    {
      ...writer('mgz'),
      title: 'FreeSurfer',
      note: 'For FreeSurfer and Freeview. Labels carry their colour table.',
    },
    writer('mgh'),
    writer('mgh.gz'),
  ],
};
