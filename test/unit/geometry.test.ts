import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePoint } from '../../core/geometry/coordinates.ts';
import { boundsMm, offsetAt, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { anyGrid, centresOf, idsFor, ORDERS, storedAs } from '../support/grids.ts';

test('each voxel centre is found in its own voxel', async () => {
  await fc.assert(
    fc.property(anyGrid(1, 5), (grid) => {
      const centres = centresOf(grid);
      expect(centres.map((centre) => offsetAt(grid, centre))).toEqual([...centres.keys()]);
    }),
  );
});

test('bounds, volume and the owner of a voxel corner are the same in all 48 orders', () => {
  for (const order of ORDERS) {
    const grid = storedAs(order, [4, 3, 2], [0.5, 1, 2], [-0.75, 0, 1]);
    expect(boundsMm(grid)).toEqual({ min: [-1, -0.5, 0], max: [1, 2.5, 4] });
    expect(voxelVolumeMm3(grid)).toBe(1);
    expect(centresOf(grid)[offsetAt(grid, [0, 0.5, 2])]).toEqual([0.25, 1, 3]);
    expect([offsetAt(grid, [1.01, 0, 1]), offsetAt(grid, [0, -0.51, 1])]).toEqual([-1, -1]);
  }
});

test("a label's count and centroid are those of its voxel centres", async () => {
  const cases = anyGrid(1, 6).chain((g) => fc.tuple(fc.constant(g), idsFor(g, [0, 0, 1, 1, 300])));
  await fc.assert(
    fc.property(cases, ([grid, ids]) => {
      const census = censusOf(grid, Uint16Array.from(ids));
      expect(new Set(census.keys())).toEqual(new Set(ids.filter(Boolean)));
      for (const [id, count] of census) {
        const own = centresOf(grid).filter((_, n) => ids[n] === id);
        expect(count.voxels).toBe(own.length);
        centroidMm(grid, count).forEach((value, axis) => {
          expect(value).toBeCloseTo(own.reduce((sum, p) => sum + p[axis], 0) / own.length, 8);
        });
      }
    }),
  );
});

test.each([
  '-12.5,20,17',
  '-12.5, 20, 17',
  '-12.5 ,20 ,17',
  '-12.5 , 20 , 17',
  '(−12.5, +20, 1.7e1)',
  '[-12.5\t20\t17]',
  '-12,5; 20; 17',
  '-12,5 20,0 17',
  '-12.5 mm, 20 mm, 17 mm',
  '-12.5mm,20mm,17mm',
])('"%s" is a coordinate', (text) => {
  expect(parsePoint(text)).toEqual([-12.5, 20, 17]);
});

test.each([
  '',
  '1,2',
  '1,2,3,4',
  '1,5,2,5,3,5',
  '1,,2,3',
  '1,5 2,5',
  '1 2 x',
  '0x1 2 3',
  '1e999 0 0',
])('"%s" is not', (text) => {
  expect(() => parsePoint(text)).toThrow('is not a coordinate');
});
