import {
  compose,
  determinant,
  distance,
  perAxis,
  scaleAndShift,
  transformPoint,
} from '../../geometry/affine.ts';
import type { Affine, Vec3 } from '../../geometry/affine.ts';
import { corners, voxelSizeMm, type Grid } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { rounded } from '../../wording.ts';
import { qformToAffine } from './qform.ts';

export interface StatedGeometry {
  dims: Vec3;
  pixdim: number[];
  unitCode: number;
  sformCode: number;
  sform: Affine;
  qformCode: number;
  bcd: Vec3;
  qshift: Vec3;
}

export interface Geometry {
  grid: Grid;
  sformCode: number;
  qformCode: number;
  qform: Affine | null;
  warnings: string[];
}

const UNITS: Record<number, [string, number] | undefined> = {
  1: ['metres', 1000],
  3: ['microns', 1e-3],
};

export function usable(affine: Affine): boolean {
  return affine.every(Number.isFinite) && determinant(affine) !== 0;
}

function sizeText(sizes: Vec3): string {
  return `${sizes.map((size) => rounded(size, 4)).join(' × ')} mm`;
}

export function disagreements(grid: Grid, qform: Affine | null, statedSizes: Vec3): string[] {
  const warnings: string[] = [];
  const sizes = voxelSizeMm(grid);
  if (sizes.some((size, axis) => Math.abs(size - statedSizes[axis]) > 0.005 * size)) {
    warnings.push(
      `The voxel size is ${sizeText(statedSizes)} in pixdim but ${sizeText(sizes)} in the sform. Earbar measures by the sform.`,
    );
  }
  if (!qform) return warnings;
  const ends = corners({ min: [0, 0, 0], max: perAxis((axis) => grid.dims[axis] - 1) });
  const gapMm = Math.max(
    ...ends.map((end) => distance(transformPoint(grid.affine, end), transformPoint(qform, end))),
  );
  if (determinant(qform) * determinant(grid.affine) < 0) {
    warnings.push('The qform and sform are mirror images, so programs may swap left and right.');
  }
  if (gapMm > 0.1 * Math.min(...sizes)) {
    warnings.push(
      `The qform and sform are up to ${rounded(gapMm, 2)} mm apart. Earbar uses the sform.`,
    );
  }
  return warnings;
}

/** Decides where the voxels lie: by the sform, else the qform, else the voxel size alone. */
export function resolveGeometry(stated: StatedGeometry): Geometry {
  const warnings: string[] = [];
  const [unitName, toMm] = UNITS[stated.unitCode] ?? ['', 1];
  if (unitName) warnings.push(`The header measures in ${unitName}. Earbar converts them to mm.`);
  const inMm = (affine: Affine): Affine =>
    compose(scaleAndShift([toMm, toMm, toMm], [0, 0, 0]), affine);
  const sizes = perAxis((axis) => Math.abs(stated.pixdim[axis + 1]) || 1);
  const qfac = stated.pixdim[0] < 0 ? -1 : 1;
  const fromQuaternion = inMm(
    qformToAffine({ bcd: stated.bcd, sizes, qfac, shift: stated.qshift }),
  );
  const qform = stated.qformCode > 0 && usable(fromQuaternion) ? fromQuaternion : null;
  const sform = stated.sformCode > 0 && usable(stated.sform) ? inMm(stated.sform) : null;

  if (stated.sformCode > 0 && !sform)
    warnings.push('The sform is flat or not a number, and is ignored.');
  if (!sform && !qform) {
    warnings.push('The header has neither an sform nor a qform, so left and right are unknown.');
  }
  if (!sform && [1, 2, 3].some((n) => !(Math.abs(stated.pixdim[n]) > 0))) {
    warnings.push('The header lacks a voxel size. Earbar takes 1, so distances may be wrong.');
  }
  const grid = {
    dims: stated.dims,
    affine: sform ?? qform ?? inMm(scaleAndShift(sizes, [0, 0, 0])),
  };
  if (!usable(grid.affine)) {
    throw new Problem('Its voxel size is not a number.', 'Convert the scan again from its source.');
  }
  if (sform)
    warnings.push(
      ...disagreements(
        grid,
        qform,
        perAxis((axis) => sizes[axis] * toMm),
      ),
    );
  return {
    grid,
    qform,
    sformCode: sform ? stated.sformCode : 0,
    qformCode: qform ? stated.qformCode : 0,
    warnings,
  };
}
