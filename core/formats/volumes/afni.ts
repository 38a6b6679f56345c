import { AXES, compose, distance, fromRows, perAxis } from '../../geometry/affine.ts';
import { transformPoint, type Affine } from '../../geometry/affine.ts';
import { corners, voxelCount, voxelSizeMm, type Grid } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import type { Volume } from '../../volume.ts';
import { rounded } from '../../wording.ts';
import { usable } from '../nifti/geometry.ts';
import { scalarBytes } from '../nifti/layout.ts';
import { afniExtension } from '../tables/afni.ts';
import { decodeText } from '../text.ts';
import type { VolumeFormat } from './format.ts';
import { cutOffHeader, damagedHeader, lettersOf, LPS_TO_RAS, numbersIn } from './stated.ts';
import { statedPlan, TIME_UNITS, unreadType } from './stated.ts';
import { decodeVoxels, type StoredType } from './voxels.ts';

const TYPES: StoredType[] = ['uint8', 'int16', 'int32', 'float32', 'float64'];
const UNIT_CODES: Record<number, number> = { 77001: TIME_UNITS.ms, 77002: TIME_UNITS.s };
/** The history and the notes may name a subject, and are left behind. */
const KEPT = ['BRICK_LABS', 'TEMPLATE_SPACE', 'VALUE_LABEL_DTABLE', 'ATLAS_LABEL_TABLE'];
const MOST_BRICKS = 1 << 20;

function attributesOf(head: Uint8Array): Map<string, string> {
  const text = lettersOf(head);
  const start = /type\s*=\s*(\w{1,9})-attribute\s+name\s*=\s*(\S{1,256})\s+count\s*=\s*(\d+)\s*/g;
  const attributes = new Map<string, string>();
  for (let match = start.exec(text); match; match = start.exec(text)) {
    const [[, type, name, count], from] = [match, start.lastIndex];
    if (type === 'string') {
      // A tilde ends it, which is later than the count says once Windows has changed the line ends.
      const last = from + Number(count);
      if (last >= text.length) throw cutOffHeader();
      const spare = text.slice(last, last + Number(count)).split('-attribute', 1)[0];
      start.lastIndex = last + (spare.includes('~') ? spare.indexOf('~') : 1);
      attributes.set(name, decodeText(head.subarray(from + 1, start.lastIndex)));
    } else {
      const end = text.indexOf('type', from);
      attributes.set(name, text.slice(from, end < 0 ? undefined : end));
      if (numbersIn(attributes.get(name)).length < Number(count)) throw cutOffHeader();
    }
  }
  return attributes;
}

/** The grid as AFNI's viewer shows it, with any obliquity left out. */
function upright(numbers: (name: string) => number[]): Affine {
  const [codes, origin, delta] = ['ORIENT_SPECIFIC', 'ORIGIN', 'DELTA'].map(numbers);
  const rows = AXES.map((world) => {
    const axis = codes.slice(0, 3).findIndex((code) => code >> 1 === world);
    return [...AXES.map((n) => (n === axis ? delta[n] : 0)), origin[axis]];
  });
  return compose(LPS_TO_RAS, fromRows(rows));
}

function obliquityWarnings(grid: Grid, shown: Affine): string[] {
  const ends = corners({ min: [0, 0, 0], max: perAxis((axis) => grid.dims[axis] - 1) });
  const gapMm = Math.max(
    ...ends.map((end) => distance(transformPoint(grid.affine, end), transformPoint(shown, end))),
  );
  if (!(gapMm > 0.1 * Math.min(...voxelSizeMm(grid)))) return [];
  return [
    `Earbar places it by IJK_TO_DICOM_REAL. AFNI's viewer ignores that, and shows it up to ${rounded(gapMm, 2)} mm away.`,
  ];
}

interface Brick {
  type: StoredType;
  factor: number;
}

const needsDoubles = (bricks: Brick[]): boolean =>
  bricks.some(({ type }) => type === 'int32' || type === 'float64');

const areAlike = (bricks: Brick[]): boolean =>
  bricks.every(({ type, factor }) => type === bricks[0].type && factor === bricks[0].factor);

function joined(
  bricks: Brick[],
  size: number,
  littleEndian: boolean,
  bytes: Uint8Array,
): Pick<Volume, 'data' | 'scale'> {
  if (areAlike(bricks)) {
    const [{ type, factor: slope }] = bricks;
    return { data: decodeVoxels({ type, littleEndian }, bytes), scale: { slope, intercept: 0 } };
  }
  const data = new (needsDoubles(bricks) ? Float64Array : Float32Array)(size * bricks.length);
  let from = 0;
  for (const [n, { type, factor }] of bricks.entries()) {
    const stored = bytes.subarray(from, (from += size * scalarBytes(type)));
    const values = decodeVoxels({ type, littleEndian }, stored);
    for (let at = 0; at < size; at++) data[n * size + at] = values[at] * factor;
  }
  return { data, scale: { slope: 1, intercept: 0 } };
}

/** A .HEAD with its .BRIK, after AFNI's README.attributes. */
export const AFNI: VolumeFormat = {
  name: 'AFNI',
  endings: ['head'],
  pair: { voxels: ['brik'], header: 'HEAD' },
  recognises: (start) => /^\s*type\s*=\s*(integer|float|string)-attribute/.test(lettersOf(start)),
  headerBytes: () => Infinity,
  plan(head) {
    const attributes = attributesOf(head);
    const numbers = (name: string): number[] => numbersIn(attributes.get(name));
    const [[x, y, z], [, count]] = [numbers('DATASET_DIMENSIONS'), numbers('DATASET_RANK')];
    if (z === undefined || count === undefined)
      throw new Problem('Its header is cut off, or lacks the dimensions.', 'Copy it again.');
    if (!(count >= 1 && count <= MOST_BRICKS)) throw damagedHeader(`It claims ${count} volumes.`);
    const [codes, factors] = [numbers('BRICK_TYPES'), numbers('BRICK_FLOAT_FACS')];
    const bricks = Array.from({ length: count }, (_, n) => {
      const code = codes[n] ?? codes.at(-1) ?? 1;
      if (!TYPES[code]) throw unreadType(code);
      return { type: TYPES[code], factor: (Number.isFinite(factors[n]) && factors[n]) || 1 };
    });
    const matrix = numbers('IJK_TO_DICOM_REAL');
    const rows = [0, 4, 8].map((row) => [0, 1, 2, 3].map((c) => matrix[row + c] ?? NaN));
    const [real, shown] = [compose(LPS_TO_RAS, fromRows(rows)), upright(numbers)];
    const code = numbers('SCENE_DATA')[0] > 0 ? 2 : 1;
    const timeUnitCode = UNIT_CODES[numbers('TAXIS_NUMS')[2]] ?? 0;
    const timeStep = numbers('TAXIS_FLOATS')[1] ?? 0;
    const plan = statedPlan({
      sizes: count === 1 ? [x, y, z] : [x, y, z, count],
      affine: usable(real) ? real : shown,
      type: 'uint8',
      header: { sformCode: code, qformCode: code, timeStep, timeUnitCode },
    });
    const size = voxelCount(plan.grid);
    const littleEndian = !attributes.get('BYTEORDER_STRING')?.startsWith('MSB');
    const kept = KEPT.flatMap((name): [string, string][] => {
      const value = attributes.get(name);
      return value ? [[name, value]] : [];
    });
    return {
      ...plan,
      warnings: obliquityWarnings(plan.grid, shown),
      dataBytes: bricks.reduce((sum, { type }) => sum + size * scalarBytes(type), 0),
      finishedBytes: areAlike(bricks) ? 0 : size * count * (needsDoubles(bricks) ? 8 : 4),
      storage: { files: { ending: 'BRIK' }, encoding: 'either', offset: 0 },
      finish: ({ voxels }) => ({
        ...joined(bricks, size, littleEndian, voxels),
        extensions: [afniExtension(kept)],
      }),
    };
  },
};
