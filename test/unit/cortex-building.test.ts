import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildCortex, type Plan } from '../../core/cortex/building.ts';
import { classesOf } from '../../core/cortex/classes.ts';
import { withoutHandles } from '../../core/cortex/handles.ts';
import { thicknessMm } from '../../core/cortex/measures.ts';
import { coarsened } from '../../core/cortex/remeshing.ts';
import { PUTAMEN, REGION } from '../../core/demo/head.ts';
import {
  compose,
  fromRows,
  invert,
  transformPoint,
  type Vec3,
} from '../../core/geometry/affine.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { listPieces } from '../../core/labels/pieces.ts';
import { marchCubes } from '../../core/mesh/marching.ts';
import { isClosed } from '../../core/mesh/measures.ts';
import { eulerNumber } from '../../core/mesh/topology.ts';
import { BALL_X, ballsAt, crossingsOf, encloses, foldedAt, fromBall } from '../support/brains.ts';
import { phantom, phantomGrid, PIAL_MM, SULCUS, WHITE_MM } from '../support/brains.ts';
import { demoCopy } from '../support/demo.ts';
import { atlasOf, centresOf, indicesOf, ORDERS, rowGrid, storedAs } from '../support/grids.ts';
import { meanOf, verticesOf } from '../support/sheets.ts';

const NONE = { grey: [], white: [], deep: [] };

function built(atlas: Atlas, plan: Partial<Plan> = {}) {
  const whole = { classes: classesOf(atlas, NONE), thickestMm: 3, asIs: false, ...plan };
  const cortex = buildCortex(atlas, whole, () => undefined);
  const { hemispheres } = cortex;
  for (const { white } of hemispheres) expect(eulerNumber(white)).toBe(2);
  expect(crossingsOf(...hemispheres.flatMap(({ white, pial }) => [white, pial]))).toBe(0);
  expect(crossingsOf(...hemispheres.map(({ mid }) => mid))).toBe(0);
  return cortex;
}

test('shells give their radii and thickness, and the commissure is the wall', () => {
  const { hemispheres, hindbrainRemoved, nucleiFilled, speckled } = built(phantom(ballsAt));
  expect([hindbrainRemoved, nucleiFilled, speckled]).toEqual([false, false, false]);
  expect(hemispheres.map(({ side }) => side)).toEqual(['left', 'right']);
  for (const { side, white, pial, wall } of hemispheres) {
    const [inner, outer, thickness] = [
      verticesOf(white),
      verticesOf(pial),
      thicknessMm(white, pial),
    ];
    expect(outer.every(([x]) => x < 0 === (side === 'left'))).toBe(true);
    const lateral = (_: unknown, v: number) => Math.abs(inner[v][0]) > 5;
    const missOf = (places: Vec3[], mm: number) =>
      meanOf(places.filter(lateral).map((p) => Math.abs(fromBall(p) - mm)));
    expect(missOf(inner, WHITE_MM)).toBeLessThan(0.08);
    expect(missOf(outer, PIAL_MM)).toBeLessThan(0.08);
    expect(meanOf(thickness.filter(lateral))).toBeCloseTo(PIAL_MM - WHITE_MM, 1);
    expect(wall.filter(lateral)).not.toContain(1);
    expect(new Set(wall.filter((_, v) => Math.abs(inner[v][0]) < 0.5))).toEqual(new Set([1]));
    expect(thickness.every((mm, v) => (mm === 0) === (wall[v] === 1))).toBe(true);
  }
});

test('banks that touch meet in the middle, on the side that the affine says, in a turned head', () => {
  const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
  const pose = fromRows([
    [cos, 0, sin, 20],
    [0, 1, 0, -7],
    [-sin, 0, cos, 3],
  ]);
  const upright = phantom(foldedAt, phantomGrid(ORDERS[9], 0.4));
  const grid = { ...upright.grid, affine: compose(pose, upright.grid.affine) };
  const { hemispheres, plane } = built({ ...upright, grid });
  expect(plane.normal[2]).toBeCloseTo(-sin, 1);
  const [left, right] = hemispheres.map(({ white, pial }) => {
    const [inner, outer] = [white, pial].map((mesh) =>
      verticesOf(mesh).map((p) => transformPoint(invert(pose), p)),
    );
    return inner.flatMap(([x, y, z], v) => {
      const isBank = Math.abs(Math.abs(x) - BALL_X) < 1.5 && Math.abs(y) < 2 && z > 2.2 && z < 3;
      return isBank ? Math.sign(y) * outer[v][1] : [];
    });
  });
  expect(right).toEqual([]);
  expect(left.length).toBeGreaterThan(10);
  expect(Math.min(...left)).toBeGreaterThan(-0.15);
  expect(meanOf(left)).toBeLessThan(SULCUS.halfWidthMm / 4);
});

test('the order in which voxels are stored changes nothing', () => {
  const [first, second] = [ORDERS[0], ORDERS[29]].map((order) => {
    const one = phantom((mm) => (mm[0] < 0 ? foldedAt(mm) : 0), phantomGrid(order));
    return built(one, { midlineMm: 0 }).hemispheres;
  });
  expect(first.map(({ side }) => side)).toEqual(['left']);
  expect(second).toEqual(first);
});

test('the demo, shrunk and stored mirrored, loses its hindbrain and keeps its nuclei', () => {
  const [{ tissue, atlas }, scale] = [demoCopy(), 0.36];
  const shrink = fromRows([
    [-scale, 0, 0, 0],
    [0, scale, 0, 0],
    [0, 0, scale, 0],
  ]);
  const grid = { ...tissue.grid, affine: compose(shrink, tissue.grid.affine) };
  const { hemispheres, hindbrainRemoved, nucleiFilled } = built(
    { ...tissue, grid },
    { thickestMm: 1.2 },
  );
  expect([hindbrainRemoved, nucleiFilled]).toEqual([true, true]);
  const [[left, right], census] = [hemispheres, censusOf(grid, atlas.ids)];
  const putamen = transformPoint(shrink, PUTAMEN.centreMm);
  expect([left, right].map(({ white }) => encloses(white, putamen))).toEqual([true, false]);
  for (const id of [REGION.pons, REGION.medulla, REGION.cerebellarNuclei]) {
    const [, y, z] = centroidMm(grid, census.get(id)!);
    expect(encloses(right.pial, [id === REGION.cerebellarNuclei ? 3 : 1, y, z])).toBe(false);
  }
});

test('speckles do not thicken the white matter', () => {
  const clean = phantom((mm) => (mm[0] < 0 ? ballsAt(mm) : 0));
  let draw = 1;
  const isWrong = () => (draw = (48271 * draw) % 0x7fffffff) % 100 < 12;
  const ids = clean.ids.map((id) => (id > 1 && isWrong() ? 5 - id : id));
  const { hemispheres, speckled } = built({ ...clean, ids }, { midlineMm: 0 });
  const lateral = verticesOf(hemispheres[0].white).filter(([x]) => x < -5);
  expect(speckled).toBe(true);
  expect(meanOf(lateral.map((p) => Math.abs(fromBall(p) - WHITE_MM)))).toBeLessThan(0.15);
});

test('any mask becomes a sphere, which coarsening keeps', async () => {
  const grid = storedAs(ORDERS[0], [16, 16, 16], [0.25, 0.25, 0.25], [0, 0, 0]);
  const isInner = indicesOf(grid).map((voxel) => voxel.every((n) => n > 2 && n < 13));
  const masks = fc
    .tuple(
      fc.integer({ min: 25, max: 85 }),
      fc.array(fc.noBias(fc.nat(99)), { minLength: 4096, maxLength: 4096 }),
    )
    .map(([share, draws]) => Uint8Array.from(draws, (draw, at) => +(isInner[at] && draw < share)));
  await fc.assert(
    fc.property(fc.noShrink(masks), (mask) => {
      const inside = withoutHandles(grid, mask);
      expect(listPieces(grid, inside, null)).toHaveLength(1);
      const fine = marchCubes({ grid, inside });
      const coarse = coarsened(fine, new Float32Array(fine.points.length / 3).fill(3));
      expect([fine, coarse].map(eulerNumber)).toEqual([2, 2]);
      expect(isClosed(coarse)).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test('a hole in a plate is plugged, and a thin arch over it is cut', () => {
  const grid = storedAs(ORDERS[0], [56, 32, 40], [0.25, 0.25, 0.25], [-7, -4, -3]);
  const places = centresOf(grid);
  const isHole = ([x, y]: Vec3) => Math.hypot(x - 5, y) < 0.6;
  const isPlate = ([x, y, z]: Vec3) => Math.abs(x) < 6.1 && Math.abs(y) < 3 && z <= 0 && z > -1;
  const isArch = ([x, y, z]: Vec3) => z > 0 && Math.hypot(Math.hypot(x, z) - 3.6, y) < 0.3;
  const inside = withoutHandles(
    grid,
    Uint8Array.from(places, (p) => +(isArch(p) || (isPlate(p) && !isHole(p)))),
  );
  const count = (holds: (p: Vec3) => boolean, value: number) =>
    places.filter((p, at) => holds(p) && inside[at] === value).length;
  expect(count((p) => isPlate(p) && isHole(p), 1)).toBeGreaterThan(10);
  expect(count((p) => isPlate(p) && p[0] > 4.5 && !isHole(p), 0)).toBe(0);
  expect(count(isArch, 0)).toBeGreaterThan(0);
  expect(count((p) => p[2] > 0 && !isArch(p), 1)).toBe(0);
});

test('classes are found by name, then by number, and flags overrule both', () => {
  const row = (ids: number[], names: Record<number, string> = {}) =>
    atlasOf(
      rowGrid(ids.length, 0),
      ids,
      Object.entries(names).map(([id, name]) => ({ id: +id, name })),
    );
  expect(classesOf(row([1, 2, 4, 3, 4, 2, 5]), NONE)).toEqual({ grey: [2], white: [4], deep: [3] });
  expect(classesOf(row([4, 1, 2, 3, 2, 1, 4]), NONE)).toEqual({ grey: [2], white: [3], deep: [] });
  const named = row([1, 2, 3], { 1: 'Gray matter', 2: 'WM', 3: 'CSF' });
  expect(classesOf(named, NONE)).toEqual({ grey: [1], white: [2], deep: [] });
  expect(classesOf(named, { ...NONE, white: [3] })).toEqual({ grey: [1], white: [3], deep: [] });
  expect(() => classesOf(row([0, 1]), NONE)).toThrow(/no grey matter \(2\). It holds 1\./);
  expect(() => classesOf(named, { ...NONE, grey: [2], white: [2] })).toThrow(/two classes/);
  expect(() => classesOf(row([...Array(20).keys()]), NONE)).toThrow(/too many values/);
});
