import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAffine, writeAffine } from '../../core/formats/transforms/affines.ts';
import { compose, fromRows, invert, scaleAndShift } from '../../core/geometry/affine.ts';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import { newHeader } from '../../core/volume.ts';
import { writeAffineFile } from '../../main/files/foreign-transforms.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readTransform, writeTransform } from '../../main/files/transforms.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbarJson } from '../support/cli.ts';
import { anyGrid, centresOf } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { elastixChain, hasMrtrix, hasTransformix } from '../support/peers.ts';
import { transformconvert, transformix, transformixPoints } from '../support/peers.ts';
import { scratch } from '../support/scratch.ts';
import {
  expectNear,
  PROBES,
  SKEWED,
  tiltedSpace,
  volumeOf,
  wavyTransform,
} from '../support/transforms.ts';
import { read } from '../support/volumes.ts';

const CENTRE = [3, -7, 11];
const MATRIX = [1.1, 0.2, -0.1, -0.15, 0.9, 0.3, 0.05, -0.25, 1.2, 4, -5, 6];

function itkText(...parts: [string, number[], number[]][]) {
  const each = parts.map(
    ([type, moving, fixed]) =>
      `Transform: ${type}_double_3_3\nParameters: ${moving.join(' ')}\nFixedParameters: ${fixed.join(' ')}\n`,
  );
  const composite = parts.length > 1 ? 'Transform: CompositeTransform_double_3_3\n' : '';
  return `#Insight Transform File V1.0\n${composite}${each.join('')}`;
}

const affineIn = (text: string, name = '', references = {}) =>
  readAffine(Buffer.from(text), name, references).affine;
const elastix = (Transform: string, TransformParameters: number[], more = {}) => ({
  Transform,
  TransformParameters,
  CenterOfRotationPoint: CENTRE,
  ...more,
});

describe.skipIf(!hasTransformix)('by transformix', () => {
  const { grid } = tiltedSpace(0, 0);
  const turn = [0.3, -0.2, 0.4, 4, -5, 6];
  // A third of a turn about the diagonal takes x to y, y to z and z to x.
  const versor = [0.5, 0.5, 0.5, 4, -5, 6];
  const cycle = (s: number) => elastix('AffineTransform', [0, 0, s, s, 0, 0, 0, s, 0, 4, -5, 6]);
  test.each([
    ['AffineTransform', MATRIX, [], elastix('AffineTransform', MATRIX)],
    ['MatrixOffsetTransformBase', MATRIX, [], elastix('AffineTransform', MATRIX)],
    ['Euler3DTransform', turn, [0], elastix('EulerTransform', turn)],
    ['Euler3DTransform', turn, [1], elastix('EulerTransform', turn, { ComputeZYX: 'true' })],
    ['VersorRigid3DTransform', versor, [], cycle(1)],
    ['Similarity3DTransform', [...versor, 1.2], [], cycle(1.2)],
    ['TranslationTransform', [4, -5, 6], [], elastix('TranslationTransform', [4, -5, 6])],
  ])("ITK's %s moves points as it does there", (type, parameters, flag, same) => {
    const folder = scratch();
    const fixed = parameters.length === 3 ? [] : [...CENTRE, ...flag];
    const move = pointMapper([affineIn(itkText([type, parameters, fixed]))]);
    expectNear(
      PROBES.map(move),
      transformixPoints(folder, elastixChain(folder, grid, [same]), PROBES),
      1e-5,
    );
  });

  test('the last of a composite acts first', () => {
    const folder = scratch();
    const text = itkText(['AffineTransform', MATRIX, CENTRE], ['Euler3DTransform', turn, CENTRE]);
    const chain = elastixChain(folder, grid, [
      elastix('EulerTransform', turn),
      elastix('AffineTransform', MATRIX),
    ]);
    expectNear(
      PROBES.map(pointMapper([affineIn(text)])),
      transformixPoints(folder, chain, PROBES),
      1e-5,
    );
  });

  test.skipIf(!hasOracle)(
    'the files of a folder carry points and an image as Earbar does',
    async () => {
      const [folder, transform] = [scratch(), wavyTransform()];
      const at = (name: string) => join(folder, name);
      await writeTransform(folder, transform);
      const mat = python(
        `import scipy.io\nm = scipy.io.loadmat(args)\nresult = [m['AffineTransform_double_3_3'].ravel(), m['fixed'].ravel()]`,
        at('0GenericAffine.mat'),
      );
      const field = (name: string) => ({
        Transform: 'DeformationFieldTransform',
        DeformationFieldFileName: at(name),
        DeformationFieldInterpolationOrder: 1,
      });
      const back = elastixChain(folder, transform.fixed.grid, [field('1InverseWarp.nii.gz')]);
      expectNear(
        PROBES.map(pointMapper([transform.warps.inverse])),
        transformixPoints(folder, back, PROBES),
        1e-4,
      );
      const chain = elastixChain(folder, transform.fixed.grid, [
        field('1Warp.nii.gz'),
        elastix('AffineTransform', mat[0], { CenterOfRotationPoint: mat[1] }),
      ]);
      expectNear(
        PROBES.map(pointMapper(toMoving(transform))),
        transformixPoints(folder, chain, PROBES),
        1e-4,
      );

      await writeVolume(
        at('in.nii'),
        volumeOf(transform.moving, ([x, y, z]) => 5 + Math.sin(x / 2) + Math.cos(y / 3) + z / 9),
      );
      transformix(folder, chain, '-in', at('in.nii'));
      earbarJson('apply', folder, at('in.nii'), '-o', at('out.nii'));
      const [ours, theirs] = [await read(at('out.nii')), await read(at('result.nii'))];
      const inner = centresOf(ours.grid).flatMap((point, n) =>
        Math.hypot(...point) < 7 ? [n] : [],
      );
      expectNear(ours.grid.affine, theirs.grid.affine, 1e-4);
      expectNear(
        inner.map((n) => ours.data[n]),
        inner.map((n) => theirs.data[n]),
        1e-4,
      );
    },
  );

  test('a field that it writes is read, and inverted even where it leads off its own grid', async () => {
    const [folder, transform] = [scratch(), wavyTransform()];
    await writeTransform(folder, transform);
    const chain = elastixChain(folder, transform.fixed.grid, [
      {
        Transform: 'DeformationFieldTransform',
        DeformationFieldFileName: join(folder, '1Warp.nii.gz'),
        DeformationFieldInterpolationOrder: 1,
      },
      elastix('EulerTransform', [0.5, -0.9, 0.4, 40, -50, 60]),
    ]);
    transformix(folder, chain, '-def', 'all');
    const whole = await readTransform(ANY_FILE, join(folder, 'deformationField.nii'));
    const theirs = transformixPoints(folder, chain, PROBES);
    expectNear(PROBES.map(pointMapper(toMoving(whole))), theirs, 1e-4);
    expectNear(theirs.map(pointMapper(toFixed(whole))), PROBES, 0.03);
  });
});

describe.skipIf(!hasMrtrix)('by MRtrix', () => {
  test("ITK's text means the same, read and written", async () => {
    const path = join(scratch(), 'a.txt');
    writeFileSync(path, itkText(['AffineTransform', MATRIX, CENTRE]));
    expectNear(
      (await readTransform(ANY_FILE, path)).affine,
      transformconvert(path, 'itk_import'),
      1e-9,
    );
    await writeAffineFile(path, { affine: SKEWED });
    expectNear(transformconvert(path, 'itk_import'), SKEWED, 1e-9);
  });

  test("FLIRT's matrix means the same, on oblique grids of either hand", async () => {
    const [path, ...images] = ['a.fsl.mat', 'in.nii', 'ref.nii'].map((name) =>
      join(scratch(), name),
    );
    for (const orders of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
      [8, 27],
      [45, 18],
      [35, 14],
    ]) {
      const [moving, fixed] = [tiltedSpace(orders[0], 0.3), tiltedSpace(orders[1], -0.2)];
      await Promise.all(
        [moving, fixed].map((each, n) =>
          writeVolume(
            images[n],
            volumeOf(each, () => 0),
          ),
        ),
      );
      await writeAffineFile(path, { affine: SKEWED, moving, fixed });
      const theirs = transformconvert(path, ...images, 'flirt_import');
      expectNear(theirs, SKEWED, 1e-4);
      expectNear(affineIn(readFileSync(path, 'utf8'), '', { moving, fixed }), theirs, 1e-4);
    }
  });
});

test.skipIf(!hasOracle)("ITK's binary file is read in floats and about a centre", async () => {
  const path = join(scratch(), 'a.mat');
  python(
    `import scipy.io
columns = [np.array(v, 'f4')[:, None] for v in args[1:]]
scipy.io.savemat(args[0], dict(zip(['AffineTransform_float_3_3', 'fixed'], columns)), format='4')`,
    [path, MATRIX, CENTRE],
  );
  expectNear(
    (await readTransform(ANY_FILE, path)).affine,
    affineIn(itkText(['AffineTransform', MATRIX, CENTRE])),
    1e-5,
  );
});

test("AFNI's matrix leads from base to source in DICOM's frame, between grids without obliquity", () => {
  const expected = fromRows([
    [1, 2, -3, -4],
    [5, 6, -7, -8],
    [-9, -10, 13, 12],
  ]);
  expectNear(affineIn('# 3dAllineate matrices\n1 2 3 4 5 6 7 8 9 10 13 12\n'), expected, 1e-12);
  // To AFNI a grid that is only turned about its first voxel is the same grid.
  const [fixed, turned] = [tiltedSpace(13, 0), tiltedSpace(13, 0.4).grid];
  const grid = {
    ...turned,
    affine: [...turned.affine.slice(0, 12), ...fixed.grid.affine.slice(12)],
  };
  const found = affineIn('1 0 0 0 0 1 0 0 0 0 1 0', '', { fixed, moving: { ...fixed, grid } });
  expectNear(found, compose(grid.affine, invert(fixed.grid.affine)), 1e-9);
});

test('every format gives an affine back, between any two grids', async () => {
  const spaces = anyGrid(3, 9).map((grid) => ({ grid, header: newHeader(grid) }));
  const formats = fc.constantFrom('itk', 'itk-text', 'fsl', 'afni');
  const comesBack = fc.property(
    formats,
    spaces,
    spaces,
    anyGrid(3, 9),
    (format, moving, fixed, { affine }) => {
      const { content } = writeAffine(format, affine, { moving, fixed });
      expectNear(readAffine(Buffer.from(content), '', { moving, fixed }).affine, affine, 1e-7);
    },
  );
  await fc.assert(comesBack);
});

test("FSL's hexadecimal floats are numbers", () => {
  const fixed = tiltedSpace(1, 0);
  const text = '0x1p+0 0 0 -0x1.8p+1\n0 1 0 0\n0 0 1 0\n0x0p+0 0 0 0x1p+0\n';
  expectNear(
    affineIn(text, '', { fixed, moving: fixed }),
    scaleAndShift([1, 1, 1], [-3, 0, 0]),
    1e-9,
  );
});

test.each([
  ['\x89HDF\r\n\x1a\n', 'HDF5'],
  ['(Transform "EulerTransform")', 'elastix'],
  ['1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1', '--moving'],
  ['1 0 0 0\n0 1 0 0\n0 0 1 0', 'neither'],
  ['1 0 0 0 0 1 0 0 0 0 1 0\n'.repeat(2), '2 matrices'],
  ['# 3dAllineate parameters:\n1 2 3 4 5 6 1 1 1 0 0 0', 'not a matrix'],
  ['1,5 0 0 0 0 1 0 0 0 0 1 0', 'Line 1 has "1,5"'],
  ['0 '.repeat(12), 'flat'],
  [itkText(['BSplineTransform', MATRIX, CENTRE]), 'no linear 3D transform'],
  [itkText(['AffineTransform', MATRIX, []]), 'cut off'],
  [itkText(['AffineTransform', MATRIX, CENTRE]).repeat(2), 'not as a composite'],
])('what cannot be read surely is refused: %#', (text, message) => {
  expect(() => readAffine(Buffer.from(text, 'latin1'), '', {})).toThrow(message);
});
