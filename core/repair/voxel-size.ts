import { z } from 'zod';
import { field } from '../api/fields.ts';
import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { Problem } from '../problem.ts';

export function voxelSizeField(what: string): z.ZodOptional<z.ZodString> {
  return field(z.string().optional(), {
    label: 'Voxel size',
    summary: `${what} in millimetres: one number, or one for each array axis, as in 0.5,0.5,1.`,
    unit: 'mm',
  });
}

/** Reads "0.5", "0.5,0.5,1" or "0.5 x 0.5 x 1". */
export function sizesIn(text: string): Vec3 {
  const parts = text.replace(/mm\s*$/i, '').split(/[\s,x×]+/i);
  const sizes = parts.filter(Boolean).map(Number);
  if ([1, 3].includes(sizes.length) && sizes.every((size) => size >= 1e-6 && size <= 1e6))
    return perAxis((axis) => sizes[axis] ?? sizes[0]);
  throw new Problem(
    `"${text}" is no voxel size.`,
    'Give one number above 0 or three, with a point as the decimal mark.',
  );
}
