import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { determinant, transformPoint } from '../../core/geometry/affine.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { isoSurface } from '../../core/mesh/iso.ts';
import { areaMm2, solidMeasures } from '../../core/mesh/measures.ts';
import { structuresOf } from '../../core/mesh/structures.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { anyGrid, centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { anyAtlas, apart, drawn, imageOf } from '../support/tools.ts';

const fine = (order = ORDERS[0]) =>
  storedAs(order, [41, 33, 29], [0.25, 0.3, 0.35], [-5, -4.8, -4.9]);
const pointsOf = ({ points }) =>
  Array.from({ length: points.length / 3 }, (_, n) => [...points.subarray(3 * n, 3 * n + 3)]);
const edgesOf = ({ triangles }) =>
  Array.from(triangles, (a, n) => [a, triangles[n % 3 === 2 ? n - 2 : n + 1]]);
const eulerOf = (mesh) => mesh.points.length / 3 - mesh.triangles.length / 6;

test('noise on any grid gives meshes that face out, with each edge once in each direction', async () => {
  await fc.assert(
    fc.property(anyAtlas([0, 1, 1, 70000]), (atlas) => {
      for (const mesh of structuresOf(atlas)) {
        const edges = new Set(edgesOf(mesh).map(String));
        expect(edges.size).toBe(mesh.triangles.length);
        expect(edgesOf(mesh).filter(([a, b]) => !edges.has(`${b},${a}`))).toEqual([]);
        expect(solidMeasures(mesh).volumeMm3).toBeGreaterThan(0);
      }
    }),
    { numRuns: 40 },
  );
});

test('a lopsided structure keeps its volume and centre on any grid', async () => {
  const shape = (mm) =>
    apart(mm, [-1.5, 0, 0]) < 1.7 || apart(mm, [3, 1, 0]) < 0.9 || apart(mm, [3, -3, 2]) < 0.5;
  await fc.assert(
    fc.property(anyGrid(16, 18), (grid) => {
      const inside = centresOf(grid).filter(shape);
      const { volumeMm3, centreMm } = solidMeasures(structuresOf(drawn(grid, shape))[0]);
      expect(Math.abs(volumeMm3 / (inside.length * voxelVolumeMm3(grid)) - 1)).toBeLessThan(0.01);
      const centre = [0, 1, 2].map(
        (a) => inside.reduce((sum, mm) => sum + mm[a], 0) / inside.length,
      );
      expect(apart(centreMm, centre)).toBeLessThan(0.03);
    }),
    { numRuns: 30 },
  );
});

test('a ball is smooth, and a slanted sheet of one voxel stays whole', () => {
  const [ball] = structuresOf(drawn(fine(ORDERS[13]), (mm) => Math.hypot(...mm) < 4));
  expect(Math.abs(areaMm2(ball) / (64 * Math.PI) - 1)).toBeLessThan(0.02);
  const stairs = ([x, y, z]) =>
    Math.round(x / 0.25) === Math.round(y / 0.3) && Math.abs(x) < 3 && Math.abs(z) < 3;
  const [sheet] = structuresOf(drawn(fine(), stairs));
  expect([eulerOf(ball), eulerOf(sheet)]).toEqual([2, 2]);
  expect(Math.max(...pointsOf(sheet).map(([x]) => x))).toBeGreaterThan(2.7);
});

test('an iso-surface of the distance is a sphere, and one that leaves the grid is closed', () => {
  for (const grid of [0, 13, 47].map((n) => fine(ORDERS[n]))) {
    const image = imageOf(grid, (mm) => -apart(mm, [1, 0, 0]));
    const sphere = isoSurface(image, -3);
    expect(
      Math.max(...pointsOf(sphere).map((mm) => Math.abs(apart(mm, [1, 0, 0]) - 3))),
    ).toBeLessThan(0.01);
    expect(solidMeasures(sphere).volumeMm3 / (36 * Math.PI)).toBeCloseTo(0.995, 2);
    expect(eulerOf(isoSurface(image, -5))).toBe(2);
  }
});

async function written() {
  const [folder, labels] = [scratch(), [{ id: 1, name: '../a/<b>', colour: '#ff8000' }]];
  const hollow = (mm) => Math.abs(apart(mm, [-2, 0, 0]) - 1.5) < 0.8;
  const atlas = drawn(
    fine(ORDERS[1]),
    (mm) => (hollow(mm) || apart(mm, [3, 3, 3]) < 0.3 ? 1 : 2 * +(apart(mm, [3, 0, 0]) < 1)),
    labels,
  );
  await writeAtlas(join(folder, 'in.nii'), atlas, false);
  return (name: string) => join(folder, name);
}

test('a solid print has one piece without a cavity, at its scale', async () => {
  const at = await written();
  const made = earbarJson(
    'labels',
    'mesh',
    at('in.nii'),
    '--id=1',
    '--solid',
    '--scale=3',
    '-o',
    at('a.stl'),
  );
  expect(made.volumeMm3 / ((4 / 3) * Math.PI * 2.3 ** 3)).toBeCloseTo(1, 1);
  expect(earbarJson('info', at('a.stl'))).toMatchObject({
    closed: true,
    areaMm2: expect.closeTo(9 * made.areaMm2, 1),
  });
  expect(earbar('labels', 'mesh', at('in.nii'), '--id=9', '-o', at('b.stl')).stderr).toContain(
    'no label 9',
  );
  const { stdout } = spawnSync('admesh', [at('a.stl')], { encoding: 'utf8' });
  if (stdout)
    expect(stdout).toMatch(
      /Number of parts\s*:\s*1\b[^]*Edges fixed\s*:\s*0\b[^]*Facets reversed\s*:\s*0\b[^]*Backwards edges\s*:\s*0\b/,
    );
});

test("a folder's files stay in it, whatever the labels are called", async () => {
  const at = await written();
  earbarJson('labels', 'meshes', at('in.nii'), '-o', at('all'));
  expect(readdirSync(at('all')).sort()).toEqual(['1_.._a__b_.surf.gii', '2_Label_2.surf.gii']);
});

test("a scene has each structure's name, linear colour and place in metres, unmirrored", async () => {
  const at = await written();
  earbarJson('labels', 'scene', at('in.nii'), '-o', at('a.glb'));
  const bytes = readFileSync(at('a.glb'));
  const length = bytes.readUInt32LE(12);
  const { nodes, materials, accessors, buffers } = JSON.parse(
    bytes.toString('utf8', 20, 20 + length),
  );
  expect([
    bytes.toString('latin1', 0, 4),
    bytes.readUInt32LE(8),
    28 + length + buffers[0].byteLength,
  ]).toEqual(['glTF', bytes.length, bytes.length]);
  expect(nodes[0].name).toBe('../a/<b>');
  expect(materials[0].pbrMetallicRoughness.baseColorFactor).toEqual([
    1,
    expect.closeTo(0.216),
    0,
    1,
  ]);
  expect(determinant(nodes[2].matrix)).toBeGreaterThan(0);
  expect(transformPoint(nodes[2].matrix, accessors[3].max)).toEqual(
    [-0.004, 0.001, 0.001].map((m) => expect.closeTo(m, 3.5)),
  );
  expect(earbar('labels', 'scene', at('in.nii'), '-o', at('a.gltf')).stderr).toContain(
    'End the name in .glb',
  );
});
