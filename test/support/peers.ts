import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { column, fromRows, type Affine, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelSizeMm, type Grid } from '../../core/geometry/grid.ts';

const runs = (program: string, flag: string) => spawnSync(program, [flag]).status === 0;

/** Other programs judge the conventions of transforms. Those checks are skipped where they are absent. */
export const hasTransformix = runs('transformix', '--version');
export const hasMrtrix = runs('transformconvert', '-version');
export const hasAnts = runs('antsRegistration', '--version');

const lps = ([x, y, z]: Vec3): Vec3 => [-x, -y, z];

type Settings = Record<string, string | number | number[]>;

/** Writes elastix parameter files for transforms that act on a fixed point in the order given. */
export function elastixChain(folder: string, grid: Grid, transforms: Settings[]) {
  const sizes = voxelSizeMm(grid);
  const shared = {
    FixedImageDimension: 3,
    MovingImageDimension: 3,
    FixedInternalImagePixelType: 'float',
    MovingInternalImagePixelType: 'float',
    HowToCombineTransforms: 'Compose',
    UseDirectionCosines: 'true',
    Size: grid.dims,
    Index: [0, 0, 0],
    Spacing: sizes,
    Origin: lps(column(grid.affine, 3)),
    Direction: sizes.flatMap((size, axis) => lps(column(grid.affine, axis)).map((v) => v / size)),
    ResampleInterpolator: 'FinalBSplineInterpolator',
    FinalBSplineInterpolationOrder: 1,
    Resampler: 'DefaultResampler',
    ResultImageFormat: 'nii',
    ResultImagePixelType: 'float',
  };
  return transforms.reduce((earlier, own, n) => {
    const count = [own.TransformParameters ?? []].flat().length;
    const all = {
      ...shared,
      InitialTransformParametersFileName: earlier,
      NumberOfParameters: count,
      ...own,
    };
    const lines = Object.entries(all).map(
      ([key, value]) =>
        `(${key} ${
          typeof value === 'string'
            ? `"${value}"`
            : [value]
                .flat()
                .map((v) => +v.toFixed(12))
                .join(' ')
        })`,
    );
    const path = join(folder, `elastix-${n}.txt`);
    writeFileSync(path, lines.join('\n'));
    return path;
  }, 'NoInitialTransform');
}

export function transformix(folder: string, parameters: string, ...args: string[]) {
  execFileSync('transformix', ['-tp', parameters, '-out', folder, '-threads', '1', ...args]);
}

/** Where transformix takes fixed points, in RAS. */
export function transformixPoints(folder: string, parameters: string, pointsMm: Vec3[]) {
  const path = join(folder, 'inputpoints.txt');
  writeFileSync(
    path,
    `point\n${pointsMm.length}\n${pointsMm.map((p) => lps(p).join(' ')).join('\n')}\n`,
  );
  transformix(folder, parameters, '-def', path);
  const found = readFileSync(join(folder, 'outputpoints.txt'), 'utf8').matchAll(
    /OutputPoint = \[ (.*?) \]/g,
  );
  return [...found].map(([, numbers]) => lps(numbers.split(' ').map(Number) as Vec3));
}

/** MRtrix's own matrix, which leads from fixed to moving RAS millimetres. */
export function transformconvert(...args: string[]): Affine {
  const path = `${args[0]}.mrtrix.txt`;
  execFileSync('transformconvert', [...args, path, '-force', '-quiet']);
  const rows = readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => /^[-\d]/.test(line));
  return fromRows(rows.map((row) => row.trim().split(/[ ,]+/).map(Number)));
}
