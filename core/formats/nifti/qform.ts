import { mat3, quat } from 'gl-matrix';
import { column, determinant, fromRows, perAxis } from '../../geometry/affine.ts';
import type { Affine, Vec3 } from '../../geometry/affine.ts';

/** Method 2 of nifti1.h: a rotation, voxel sizes, a flip of the third axis and a shift. */
export interface Qform {
  bcd: Vec3;
  sizes: Vec3;
  qfac: number;
  shift: Vec3;
}

export function qformToAffine({ bcd, sizes, qfac, shift }: Qform): Affine {
  const rest = 1 - bcd[0] ** 2 - bcd[1] ** 2 - bcd[2] ** 2;
  // At a half turn, rounding leaves `rest` a little either side of 0.
  const unit: number[] = [];
  quat.normalize(unit, [...bcd, rest < 1e-7 ? 0 : Math.sqrt(rest)]);
  const rotation: number[] = [];
  mat3.fromQuat(rotation, unit);
  const steps = [sizes[0], sizes[1], sizes[2] * qfac];
  return fromRows(
    [0, 1, 2].map((r) => [...steps.map((s, c) => rotation[3 * c + r] * s), shift[r]]),
  );
}

export function affineToQform(affine: Affine): Qform {
  const sizes = perAxis((axis) => Math.hypot(...column(affine, axis)));
  const qfac = determinant(affine) < 0 ? -1 : 1;
  const steps = [sizes[0], sizes[1], sizes[2] * qfac];
  const rotation = steps.flatMap((step, c) => column(affine, c).map((value) => value / step));
  const q: number[] = [];
  quat.normalize(q, quat.fromMat3(q, rotation));
  const sign = q[3] < 0 ? -1 : 1;
  return { bcd: perAxis((axis) => sign * q[axis]), sizes, qfac, shift: column(affine, 3) };
}
