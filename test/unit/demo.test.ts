import { expect, test } from 'vitest';
import { demoHead, MARKER_MM, PUTAMEN, REGION, TISSUE } from '../../core/demo/head.ts';
import { AXES, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, offsetAt, voxelOfOffset, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { labelTableSchema } from '../../core/labels/table.ts';
import { bytesOf, type Volume } from '../../core/volume.ts';
import { demoCopy } from '../support/demo.ts';

const { t1, t2, ct, tissue, atlas } = demoCopy();
const { grid } = atlas;

function offsetsWhere(holds: (offset: number) => boolean): number[] {
  const offsets: number[] = [];
  for (let offset = 0; offset < atlas.ids.length; offset++) if (holds(offset)) offsets.push(offset);
  return offsets;
}

function worldOf(offset: number): Vec3 {
  return transformPoint(grid.affine, voxelOfOffset(grid, offset));
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function tissueMeans({ data }: Volume): number[] {
  return [TISSUE.csf, TISSUE.grey, TISSUE.white, TISSUE.skull].map((id) =>
    mean(offsetsWhere((offset) => tissue.ids[offset] === id).map((offset) => data[offset])),
  );
}

test('the putamen has the volume and centroid of its ellipsoid', () => {
  const points = offsetsWhere((offset) => atlas.ids[offset] === REGION.putamen)
    .map(worldOf)
    .filter(([x]) => x > 0);
  const [a, b, c] = PUTAMEN.radiiMm;
  const formula = (4 / 3) * Math.PI * a * b * c;
  expect(Math.abs((points.length * voxelVolumeMm3(grid)) / formula - 1)).toBeLessThan(0.01);
  for (const axis of AXES) {
    expect(mean(points.map((point) => point[axis]))).toBeCloseTo(PUTAMEN.centreMm[axis], 1);
  }
});

test('the marker is on the left only', () => {
  const [x, y, z] = MARKER_MM;
  const brightest = offsetsWhere((offset) => t1.data[offset] > 1100).map(worldOf);
  expect(brightest.length).toBeGreaterThan(500);
  expect(brightest.every((point) => point[0] < 0)).toBe(true);
  expect(t1.data[offsetAt(grid, [x, y, z])]).toBeGreaterThan(1100);
  expect(t1.data[offsetAt(grid, [-x, y, z])]).toBeLessThan(100);
});

test('the atlas is symmetric about x = 0', () => {
  const { min, max } = boundsMm(grid);
  expect(min[0]).toBe(-max[0]);
  const [nx] = grid.dims;
  const mirrored = (offset: number): number => offset + nx - 1 - 2 * (offset % nx);
  expect(offsetsWhere((n) => atlas.ids[n] !== atlas.ids[mirrored(n)]).length).toBe(0);
});

test('the voxels hold exactly the labels that have no children', () => {
  for (const { ids, table } of [atlas, tissue]) {
    const { labels } = labelTableSchema.parse(table);
    const leaves = labels.filter(({ id }) => !labels.some(({ parent }) => parent === id));
    expect(new Set(ids)).toEqual(new Set([0, ...leaves.map(({ id }) => id)]));
  }
});

test('the brain is the size of a macaque brain', () => {
  const { ids } = tissue;
  const brain = offsetsWhere((n) => ids[n] === TISSUE.grey || ids[n] === TISSUE.white);
  const cm3 = (brain.length * voxelVolumeMm3(grid)) / 1000;
  expect(cm3).toBeGreaterThan(70);
  expect(cm3).toBeLessThan(110);
});

test('the ear canals lie on the x axis', () => {
  for (const x of [-30, 30]) {
    expect(ct.data[offsetAt(grid, [x, 0, 0])]).toBeLessThan(-900);
    expect(ct.data[offsetAt(grid, [x, 0, 4])]).toBeGreaterThan(-200);
  }
});

test('T1 brightens from CSF through grey to white matter', () => {
  const [csf, grey, white] = tissueMeans(t1);
  expect(csf).toBeLessThan(grey);
  expect(grey).toBeLessThan(white);
});

test('T2 brightens from skull through white and grey matter to CSF', () => {
  const [csf, grey, white, skull] = tissueMeans(t2);
  expect(skull).toBeLessThan(white);
  expect(white).toBeLessThan(grey);
  expect(grey).toBeLessThan(csf);
});

test('CT is in Hounsfield units', () => {
  const [, grey, white, skull] = tissueMeans(ct);
  expect(Math.abs(ct.data[0] + 1000)).toBeLessThan(25);
  expect(white).toBeGreaterThan(20);
  expect(white).toBeLessThan(grey);
  expect(grey).toBeLessThan(50);
  expect(skull).toBeGreaterThan(700);
});

test('every call gives the same voxels', () => {
  expect(Buffer.compare(bytesOf(demoHead().t1.data), bytesOf(t1.data))).toBe(0);
});
