import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TISSUE } from '../../core/demo/head.ts';
import { compose, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { bytesOf, newHeader, newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { cellsOf } from '../../main/batch/animals/sheets.ts';
import { dice } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { demoCopy } from '../support/demo.ts';
import { newFolder } from '../support/places.ts';
import { posedHead, SITES, SPHINX } from '../support/posed-head.ts';
import { landmarksIn, read } from '../support/volumes.ts';

const folder = newFolder();
let head: Awaited<ReturnType<typeof posedHead>>;
let report: ReturnType<typeof earbarJson>;
const path = (name: string) => head.path(name);
const voxels = async (name: string) => (await read(path(name))).data;
const same = (a: ArrayBufferView, b: ArrayBufferView) =>
  Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
const segment = (scan: string, out: string) => [
  'segment',
  path(scan),
  '--template',
  path('demo'),
  '-o',
  path(out),
];
const placeOf = (at: number) => transformPoint(head.grid.affine, voxelOfOffset(head.grid, at));
const gainAt = (at: number) => 2 ** (placeOf(at)[1] / 75);
const regionsIn = (out: string) => {
  const [headings, ...rows] = cellsOf(
    readFileSync(path(`${out}/regions.csv`), 'utf8')
      .trim()
      .split('\n'),
  );
  return rows.map((cells) => Object.fromEntries(headings.map((name, n) => [name, cells[n]])));
};

// The template has no tissue classes. The scan lies in the sphinx position, shaded, and its T2 is 3 mm off.
beforeAll(async () => {
  head = await posedHead(folder.path);
  const grid = { ...head.grid, affine: compose(SPHINX, head.grid.affine) };
  const shaded = Float32Array.from(head.t1, (value, at) => value * gainAt(at));
  await writeVolume(path('t1.nii'), newVolume(grid, shaded, { ...newHeader(grid), sformCode: 2 }));
  await head.write('t2.nii', head.t2, compose(scaleAndShift([1, 1, 1], [3, 0, 0]), SPHINX));
  report = earbarJson(...segment('t1.nii', 'first'), '--t2', path('t2.nii'));
}, 120_000);
afterAll(folder.remove);

describe('segment', () => {
  test("writes the contract's volumes with the scan's geometry", async () => {
    const scan = await read(path('t1.nii'));
    for (const name of ['corrected', 'tissue', 'thickness']) {
      const { grid, header } = await read(path(`first/${name}.nii.gz`));
      expect([grid, header.sformCode, header.qform]).toEqual([scan.grid, 2, scan.header.qform]);
    }
    expect(report.warnings.join()).toMatch(/no tissue classes/);
  });

  test('finds the planted tissues and shading', async () => {
    const { ids, grid } = demoCopy().tissue;
    const truth = head.mask.map((_, at) => {
      const [i, j, k] = voxelOfOffset(head.grid, at);
      return ids[2 * (i + grid.dims[0] * (j + grid.dims[1] * k))];
    });
    const [tissue, corrected] = [
      await voxels('first/tissue.nii.gz'),
      await voxels('first/corrected.nii.gz'),
    ];
    const only = (values: typeof tissue, id: number) => values.map((each) => +(each === id));
    expect(dice(only(tissue, 2), only(truth, TISSUE.grey))).toBeGreaterThan(0.85);
    expect(dice(only(tissue, 3), only(truth, TISSUE.white))).toBeGreaterThan(0.85);
    const white = [...tissue.keys()].filter((at) => tissue[at] === 3);
    expect(white.reduce((sum, at) => sum + corrected[at], 0) / white.length).toBeCloseTo(300, 1);
    const left = white.map((at) => corrected[at] / head.t1[at]).sort((a, b) => a - b);
    expect(
      left[Math.floor(0.95 * left.length)] / left[Math.floor(0.05 * left.length)],
    ).toBeLessThan(1.12);
  });

  test('lays the T2 on the T1, and gives a transform that apply accepts', async () => {
    expect(report.t2.movedMm).toBeCloseTo(3, 0);
    const t2 = await voxels('first/t2.nii.gz');
    const brain = [...head.mask.keys()].filter((at) => head.mask[at]);
    const total = (of: (at: number) => number) =>
      brain.reduce((sum, at) => sum + Math.abs(of(at)), 0);
    expect(total((at) => t2[at] - head.t2[at]) / total((at) => head.t2[at])).toBeLessThan(0.05);
    earbarJson('apply', path('first'), path('moving.csv'), '-o', path('moved.fcsv'));
    (await landmarksIn(path('moved.fcsv'))).forEach((site, n) =>
      site.forEach((mm, axis) => expect(mm).toBeCloseTo(SITES[n][axis], 0)),
    );
  });

  test('keeps a corrected result, reuses what came before it and runs only what follows', async () => {
    const tissue = await read(path('first/tissue.nii.gz'));
    const isErased = (at: number) => placeOf(at)[0] < -15;
    const data = tissue.data.map((id, at) => (id === 2 && isErased(at) ? 1 : id));
    await writeVolume(path('edited.nii'), { ...tissue, data });
    const again = earbarJson(
      ...segment('t1.nii', 'second'),
      '--from',
      path('first'),
      '--tissue',
      path('edited.nii'),
    );
    expect(again.steps.map(({ title }) => title).join()).not.toMatch(
      /Aligning|brain|bias|Classifying/,
    );
    expect(same(await voxels('second/tissue.nii.gz'), data)).toBe(true);
    expect(
      same(await voxels('second/corrected.nii.gz'), await voxels('first/corrected.nii.gz')),
    ).toBe(true);
    const [thickness, cortex] = [
      await voxels('second/thickness.nii.gz'),
      await voxels('second/cortex.nii.gz'),
    ];
    expect(thickness.some((mm, at) => mm > 0 && !(cortex[at] && data[at] === 2))).toBe(false);
    // A speck of cortex that touches no white matter has no thickness.
    expect(dice(thickness, cortex)).toBeGreaterThan(0.99);
    const area = (out: string, wanted: string) =>
      regionsIn(out).reduce(
        (sum, { side, level, areaMm2 }) => sum + (side === wanted && level === '1' ? +areaMm2 : 0),
        0,
      );
    expect(area('second', 'left') / area('first', 'left')).toBeLessThan(0.8);
    expect(area('second', 'right') / area('first', 'right')).toBeCloseTo(1, 1);
  }, 60_000);

  test('writes no tissue map of a flat scan, nor by the alignment of another', async () => {
    const flat = head.t1.map((value, at) => (head.mask[at] ? 500 + ((at * 7919) % 97) : value));
    await head.write('flat.nii', flat, SPHINX);
    const given = [
      '--from',
      path('first'),
      '--mask',
      path('first/brainmask.nii.gz'),
      '--skip-denoising',
    ];
    const { status, stderr } = earbar(...segment('flat.nii', 'flat'), ...given);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/flat\.nii: It was not segmented. It has too little contrast/),
    ]);
    expect(stderr).toMatch(/It was made with the scan .*t1\.nii/);
    expect(existsSync(path('flat/tissue.nii.gz'))).toBe(false);
    expect(readFileSync(path('flat/qc.html'), 'utf8')).toContain('The segmentation failed');
    const other = earbar(...segment('demo/template.nii', 'other'), '--from', path('first'));
    expect(other.stderr).toMatch(/made for a scan on another grid/);
  }, 60_000);
});
