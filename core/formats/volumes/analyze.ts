import { compose, perAxis, scaleAndShift, type Affine } from '../../geometry/affine.ts';
import { UNSCALED, type Scale } from '../../volume.ts';
import { usable } from '../nifti/geometry.ts';
import { DATATYPE_CODES, HEADER_BYTES } from '../nifti/layout.ts';
import { isAnalyze } from '../nifti/read.ts';
import { isMatlab, readMatlab } from '../transforms/matlab.ts';
import type { VolumeFormat } from './format.ts';
import { damagedHeader, lettersOf, shifted, sizesOr1, statedPlan } from './stated.ts';
import { toMillimetres, unreadType } from './stated.ts';
import { decodeVoxels, type StoredType } from './voxels.ts';

/** SPM takes the first axis to run leftwards, unless it was set up otherwise. */
const FLIP = scaleAndShift([-1, 1, 1], [0, 0, 0]);

/** SPM's own codes, for the other sign of Analyze's types. */
const SPM_TYPES: Record<number, StoredType> = { 130: 'int8', 132: 'uint16', 136: 'uint32' };

/** SPM's matrices count voxels from 1. `mat` includes the flip, and `M` leaves it open. */
function spmMatrix(
  bytes: Uint8Array,
  warnings: string[],
): { affine: Affine; sure: boolean } | null {
  if (lettersOf(bytes.subarray(0, 6)) === 'MATLAB')
    warnings.push('The .mat file beside it is too new to read, so SPM may place it elsewhere.');
  const variables = isMatlab(bytes) ? readMatlab(bytes) : [];
  const [mat, M] = ['mat', 'M'].map((name) => variables.find((each) => each.name === name));
  const values = (mat ?? M)?.values.slice(0, 16);
  if (values?.length !== 16 || !usable(values)) return null;
  return { affine: shifted(mat ? values : compose(FLIP, values), [1, 1, 1]), sure: !!mat };
}

/** SPM's slope and intercept or, failing those, the calibrated range over the stored one. */
function scaleOf(real: (at: number) => number, integer: (at: number) => number): Scale {
  if (real(112)) return { slope: real(112), intercept: real(116) };
  const slope = (real(124) - real(128)) / (integer(140) - integer(144));
  if (!slope || !Number.isFinite(slope)) return UNSCALED;
  return { slope, intercept: real(128) - slope * integer(144) };
}

/** Analyze 7.5. Its texts are where patients are named, so none is kept. */
export const ANALYZE: VolumeFormat = {
  name: 'Analyze',
  endings: ['hdr'],
  pair: { voxels: ['img'], header: 'hdr' },
  sidecar: 'mat',
  recognises: isAnalyze,
  headerBytes: () => HEADER_BYTES[0],
  plan(head, sidecar) {
    const view = new DataView(head.buffer, head.byteOffset, head.length);
    const littleEndian = view.getInt32(0, true) === HEADER_BYTES[0];
    const short = (at: number): number => view.getInt16(at, littleEndian);
    const real = (at: number): number =>
      [view.getFloat32(at, littleEndian)].find(Number.isFinite) ?? 0;
    const rank = short(40);
    if (rank < 1 || rank > 7) throw damagedHeader(`It claims ${rank} dimensions.`);
    const stated = Array.from({ length: rank }, (_, n) => short(42 + 2 * n) || +(n > 2));
    const sizes = stated.slice(0, Math.max(3, stated.findLastIndex((size) => size !== 1) + 1));
    const types = Object.keys(DATATYPE_CODES) as StoredType[];
    const type = SPM_TYPES[short(70)] ?? types.find((name) => DATATYPE_CODES[name] === short(70));
    if (!type) throw unreadType(short(70));
    const offset = real(108);
    if (!Number.isSafeInteger(offset) || offset < 0)
      throw damagedHeader(`It says its voxels start at byte ${offset}.`);

    const warnings: string[] = [];
    const spm = sidecar && spmMatrix(sidecar, warnings);
    const byHeader = (): Affine => {
      const steps = [80, 84, 88].slice(0, rank).map((at) => Math.abs(real(at)));
      const unit = /^(mm|um|cm)\b/i.exec(lettersOf(head.subarray(56, 60)))?.[0] ?? '';
      const voxel = scaleAndShift(sizesOr1(steps, warnings), [0, 0, 0]);
      const [dims, origin] = [perAxis((n) => sizes[n] ?? 1), perAxis((n) => short(253 + 2 * n))];
      const isSet =
        origin.some(Boolean) && origin.every((at, n) => at > -dims[n] && at < 2 * dims[n]);
      return shifted(
        compose(compose(FLIP, toMillimetres([unit], warnings)), voxel),
        perAxis((n) => (isSet ? 1 - origin[n] : (1 - dims[n]) / 2)),
      );
    };
    const affine = spm ? spm.affine : byHeader();
    const doubt = !(spm && spm.sure) && 'An Analyze header does not say which way its axes run';
    const header = { timeStep: sizes.length > 3 ? real(92) : 0, sformCode: 2, qformCode: 2 };
    return {
      ...statedPlan({ sizes, affine, type, doubt, header, warnings }),
      storage: { files: { ending: 'img' }, encoding: 'either', offset },
      finish: ({ voxels }) => ({
        data: decodeVoxels({ type, littleEndian }, voxels),
        scale: scaleOf(real, (at) => view.getInt32(at, littleEndian)),
      }),
    };
  },
};
