import { AXES, column, compose, fromRows, scaleAndShift } from '../../geometry/affine.ts';
import type { Affine, Vec3 } from '../../geometry/affine.ts';
import { voxelCount } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { frameCount, newHeader, type Header } from '../../volume.ts';
import { usable } from '../nifti/geometry.ts';
import { scalarBytes } from '../nifti/layout.ts';
import type { VolumePlan } from './format.ts';
import type { StoredType } from './voxels.ts';

export const damagedHeader = (cause: string): Problem =>
  new Problem(cause, 'The header is damaged; convert or download the file again.');

export const cutOffHeader = (): Problem =>
  new Problem('The file is cut off inside its header.', 'Copy or download it again.');

export const unreadType = (type: string | number): Problem =>
  new Problem(
    `Its voxels have the type ${type}; Earbar reads integers and real numbers.`,
    'Save colour or complex data as one plain volume for each component.',
  );

/** One letter for each byte, so that places in the text are places in the file. */
export const lettersOf = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

export const numbersIn = (text = ''): number[] => (text.match(/[^\s,]+/g) ?? []).map(Number);

const MM_IN: [RegExp, number][] = [
  [/^(mm|millimet(er|re)s?|\?*)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(m|met(er|re)s?)$/, 1000],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^(nm|nanomet(er|re)s?)$/, 1e-6],
];

/** The scaling from the units of three axes to millimetres. */
export function toMillimetres(units: readonly string[], warnings: string[]): Affine {
  const said = new Set<string>();
  const [x, y, z] = AXES.map((axis) => {
    const unit = (units[axis] ?? units[0] ?? '').trim().toLowerCase();
    const factor = MM_IN.find(([name]) => name.test(unit))?.[1];
    if (factor === undefined) said.add(`Its unit "${unit}" is no length, and is taken for mm.`);
    else if (factor !== 1) said.add(`The header measures in ${unit}. Earbar converts them to mm.`);
    return factor ?? 1;
  });
  warnings.push(...said);
  return scaleAndShift([x, y, z], [0, 0, 0]);
}

/** Voxel sizes, with 1 for any that the header lacks. */
export function sizesOr1(stated: readonly number[], warnings: string[]): Vec3 {
  const isGiven = (size: number): boolean => Number.isFinite(size) && size !== 0;
  if (!stated.every(isGiven))
    warnings.push('The header lacks a voxel size. Earbar takes 1, so distances may be wrong.');
  return AXES.map((axis) => (isGiven(stated[axis]) ? stated[axis] : 1)) as Vec3;
}

/** From the steps along three axes and the first voxel's place. A slice gets its normal as the third. */
export function fromColumns(steps: readonly number[][], origin: readonly number[]): Affine {
  const [a = [1, 0, 0], b = [0, 1, 0], c] = steps.map((step) => AXES.map((n) => step[n] ?? 0));
  const normal = AXES.map((n) => a[(n + 1) % 3] * b[(n + 2) % 3] - a[(n + 2) % 3] * b[(n + 1) % 3]);
  const third = c ?? normal.map((value) => value / Math.hypot(...normal));
  return fromRows(AXES.map((r) => [a[r], b[r], third[r], origin[r] ?? 0]));
}

export const LPS_TO_RAS = scaleAndShift([-1, -1, 1], [0, 0, 0]);

export const shifted = (affine: Affine, voxels: Vec3): Affine =>
  compose(affine, scaleAndShift([1, 1, 1], voxels));

function isSheared(affine: Affine): boolean {
  return AXES.some((axis) => {
    const [a, b] = [column(affine, axis), column(affine, (axis + 1) % 3)];
    const product = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    return Math.abs(product) > 1e-4 * Math.hypot(...a) * Math.hypot(...b);
  });
}

export interface Stated {
  /** x, y and z, and then those of the frames. */
  sizes: number[];
  /** To RAS millimetres. */
  affine: Affine;
  /** Why left and right are unknown, as the start of a sentence. */
  doubt?: string | false;
  type: StoredType;
  header?: Partial<Header>;
  warnings?: string[];
}

/** The part of a plan that is alike for all formats with a single affine. */
export function statedPlan(stated: Stated): Omit<VolumePlan, 'storage' | 'finish'> {
  const { sizes, doubt, warnings = [] } = stated;
  if (sizes.length > 7 || !sizes.every((size) => Number.isSafeInteger(size) && size > 0))
    throw damagedHeader(`Its dimensions are ${sizes.slice(0, 8).join(', ')}, which no volume has.`);
  if (!usable(stated.affine)) throw damagedHeader('Its axes are flat or not numbers.');
  const [x = 1, y = 1, z = 1, ...extraDims] = sizes;
  const grid = { dims: [x, y, z] as Vec3, affine: stated.affine.map((value) => value + 0) };
  const header = { ...newHeader(grid), extraDims, ...stated.header };
  if (!(header.timeStep > 0 && header.timeStep < Infinity)) header.timeStep = 0;
  if (doubt) header.sformCode = 0;
  // A qform cannot hold a shear.
  if (doubt || isSheared(grid.affine)) [header.qformCode, header.qform] = [0, null];
  return {
    grid,
    header,
    warnings: doubt ? [...warnings, `${doubt}, so left and right are unknown.`] : warnings,
    dataBytes: voxelCount(grid) * frameCount(header) * scalarBytes(stated.type),
  };
}

/** NIfTI's codes for the unit of time. */
export const TIME_UNITS = { s: 8, ms: 16, us: 24 };

/** 0 where the frames are no series in time. */
export function stepInSeconds({ timeStep, timeUnitCode }: Header): number {
  const place = Object.values(TIME_UNITS).indexOf(timeUnitCode);
  return place < 0 ? 0 : timeStep / 1000 ** place;
}

/** ITK's way with a vector in each voxel, which is how a displacement field is told. */
export const VECTOR_INTENT = 1007;
