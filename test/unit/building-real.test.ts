import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fromRows, invert, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { compose, scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import { fitLandmarks } from '../../main/building/landmarks.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { resampleAtlas } from '../../main/registration/resample.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { centresOf, contextWith } from '../support/grids.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { cutCharm, percentRight, rebuild, stackCut } from '../support/sections.ts';
import { voxelsOf, WITH_VOTE } from '../support/sections.ts';
import { largestGap, readAtlas } from '../support/volumes.ts';

/** From the MRI to sections that are shrunk, turned and far off. */
const ASKEW = fromRows([
  [0.95, 0.04, 0, 0.5],
  [-0.03, 0.88, 0.2, -14],
  [0, -0.2, 0.92, -9],
]);
const MARKS: Vec3[] = [
  [-4, 42, 20],
  [-6, -20, 16],
  [-26, 10, 14],
  [-4, 8, 36],
  [-16, 22, 2],
];

describe('the landmark affine', () => {
  const pairs = (move: (point: Vec3) => Vec3, points = MARKS) =>
    points.map((fixedMm) => ({ fixedMm, movingMm: move(fixedMm) }));

  test('is exact, and falls back to a turn and shift for flat landmarks', () => {
    const move = (point: Vec3) => transformPoint(ASKEW, point);
    expect(largestGap(fitLandmarks(pairs(move)).affine, ASKEW)).toBeLessThan(1e-6);
    const flat = MARKS.map(([, y, z]): Vec3 => [-5, y, z]);
    const { affine, isFull } = fitLandmarks(pairs(([x, y, z]) => [x, y + 3, z], flat));
    expect(isFull).toBe(false);
    expect(largestGap(affine, scaleAndShift([1, 1, 1], [0, 3, 0]))).toBeLessThan(1e-6);
  });

  test('refuses a mirror image', () => {
    expect(() => fitLandmarks(pairs(([x, y, z]) => [-x, y, z]))).toThrow('mirror image');
  });
});

describe.skipIf(!hasData)('CHARM', () => {
  const files = (folder: string) => ['stack', 'out'].map((name) => join(folder, `${name}.nii`));

  test('is rebuilt from sagittal sections 1 mm apart with 96% of its voxels right', async () => {
    const folder = scratch();
    const [[stack, out], cut] = [files(folder), await cutCharm(folder)];
    expect(await percentRight(cut, rebuild(stackCut(cut, stack), out))).toBeGreaterThan(96);
  });

  test("gains by the radial vote when one hemisphere's borders are displaced", async () => {
    const folder = scratch();
    const [stack, out] = files(folder);
    const cut = await cutCharm(folder, { displacedMm: 1, waveMm: 2, first: 126 });
    const filled = await percentRight(cut, rebuild(stackCut(cut, stack), out), 128);
    const voted = await percentRight(cut, rebuild(stack, out, ...WITH_VOTE), 128);
    expect(voted).toBeGreaterThan(filled + 1);
    expect((await voxelsOf(out)).some((id, at) => id && at % 256 >= 128)).toBe(false);
  });

  test('bent sections find the T1 by rough landmarks, and the warp brings them closer', async () => {
    const folder = scratch();
    const [[stack, out], truth] = [files(folder), (await readAtlas(data.charm05)).atlas];
    const nodes = { dims: [21, 25, 21], affine: scaleAndShift([4, 4, 4], [-40, -38, -15]) };
    const shiftsMm = new Float32Array(3 * voxelCount(nodes));
    centresOf(nodes).forEach(([x, y, z], n) => {
      const shift = [y / 6, z / 5 + x / 9, y / 7 + 2].map((angle) => 0.7 * Math.sin(angle));
      shift.forEach((mm, axis) => (shiftsMm[axis * voxelCount(nodes) + n] = mm));
    });
    const grid = { dims: [32, 170, 130], affine: scaleAndShift([-1, 0.5, 0.5], [0.5, -42, -24]) };
    const mapping = [invert(ASKEW), { grid: nodes, shiftsMm }];
    const bent = resampleAtlas(truth, mapping, { ...truth, grid }, 0, contextWith());
    await writeAtlas(stack, bent, false);
    const rough = compose(ASKEW, scaleAndShift([1, 1.02, 1], [0.4, -0.6, 0.5]));
    const landmarks = ['section', 'mri'].flatMap((side) => {
      const points = MARKS.map((point) => (side === 'mri' ? point : transformPoint(rough, point)));
      const rows = points.map((point, n) => `p${n},${point}`);
      writeFileSync(join(folder, `${side}.csv`), ['name,r,a,s', ...rows].join('\n'));
      return [`--${side}-landmarks`, join(folder, `${side}.csv`)];
    });
    const command = ['labels', 'align', stack, '--mri', data.t1, '-o', out];
    const left = truth.ids.map((id, at) => (at % 128 < 64 ? id : 0));
    const shares: number[] = [];
    for (const fit of ['landmarks', 'warp']) {
      earbarJson(...command, ...landmarks, '--fit', fit);
      const right = (await voxelsOf(out)).filter((id, at) => id && id === left[at]);
      shares.push(right.length / left.filter(Boolean).length);
    }
    expect(shares[0]).toBeGreaterThan(0.5);
    expect(shares[1]).toBeGreaterThan(Math.max(0.8, shares[0] + 0.1));
    expect(earbar(...command).stderr).toContain('do not trust this alignment');
  });
});
