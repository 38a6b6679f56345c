import {
  compose,
  determinant,
  invert,
  scaleAndShift,
  toRows,
  type Affine,
} from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import type { References, Space } from '../../transform/transform.ts';
import { sidesAreKnown } from '../../volume.ts';

/**
 * From RAS to FSL's millimetres: voxel indices times pixdim, with the first axis reversed where the
 * grid is right-handed. FSL takes an image without a qform or sform as left-handed.
 */
function worldToFsl({ grid, header }: Space): Affine {
  const [x, y, z] = voxelSizeMm({ ...grid, affine: header.qform ?? grid.affine });
  const scaled =
    sidesAreKnown(header) && determinant(grid.affine) > 0
      ? scaleAndShift([-x, y, z], [(grid.dims[0] - 1) * x, 0, 0])
      : scaleAndShift([x, y, z], [0, 0, 0]);
  return compose(scaled, invert(grid.affine));
}

function frames({ moving, fixed }: References): [moving: Affine, fixed: Affine] {
  if (moving && fixed) return [worldToFsl(moving), worldToFsl(fixed)];
  throw new Problem(
    'A matrix of FSL has no meaning without its two images.',
    'Give FLIRT\'s -in image with --moving, and its -ref image with --fixed. For --then, use "earbar transform convert" first.',
  );
}

/** FLIRT's matrix leads from its input, the moving image, to its reference. */
export function affineFromFlirt(matrix: Affine, references: References): Affine {
  const [moving, fixed] = frames(references);
  return compose(invert(moving), compose(invert(matrix), fixed));
}

export function writeFlirt(affine: Affine, references: References): string {
  const [moving, fixed] = frames(references);
  const rows = toRows(compose(fixed, compose(invert(affine), invert(moving))));
  return rows.map((row) => `${row.map((value) => value.toFixed(10)).join('  ')}\n`).join('');
}
