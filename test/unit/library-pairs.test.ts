import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import { routeBetween } from '../../core/library/routes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeTransform } from '../../main/files/transform-folder.ts';
import { readVolume } from '../../main/files/volumes.ts';
import { addToLibrary } from '../../main/library/adding.ts';
import { runHere } from '../support/jobs.ts';
import { gridAround, writeBall, writeSampled } from '../support/library.ts';
import { hemisphere, newSession, presence } from '../support/sessions.ts';

function uniformWarp(shift: Vec3) {
  const grid = gridAround([0, 0, 0], 40);
  const size = voxelCount(grid);
  return { grid, shiftsMm: new Float32Array(3 * size).map((_, n) => shift[Math.floor(n / size)]) };
}

/**
 * A lies 10 mm right of the hub, half a voxel of that by a warp. B is the hub stretched by a tenth
 * along y, and 6 mm above and 0.5 mm left of it. So A's (x, y, z) is B's (x - 10.5, 1.1 y, z + 6).
 */
async function chain() {
  const session = newSession();
  const { at, call } = session;
  const middles = { A: [10, 0, 0], hub: [0, 0, 0], B: [-0.5, 0, 6], lone: [0, 0, 0] };
  for (const [name, middle] of Object.entries(middles))
    await addToLibrary(await writeBall(at(name), middle as Vec3));
  const pair = async (moving: string, fixed: string, affine, more = {}) => {
    await writeTransform(at('made'), { affine, moving: null, fixed: null, warps: null, ...more });
    return call('pairTemplates', { moving, fixed, transform: at('made') });
  };
  const warps = { forward: uniformWarp([0.5, 0, 0]), inverse: uniformWarp([-0.5, 0, 0]) };
  await pair('A', 'hub', scaleAndShift([1, 1, 1], [9.5, 0, 0]), { warps });
  await pair('B', 'hub', scaleAndShift([1, 1.1, 1], [-0.5, 0, 6]));
  const point = async (from: string, to: string, worldMm: Vec3) =>
    (await call('carryPoint', { from, to, worldMm })).worldMm;
  return { ...session, pair, point };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));

test('coordinates, files, layers and surfaces go along a chain, with one resampling', async () => {
  const { at, call, commit, mesh, open, point } = await chain();
  expect(await point('A', 'B', [7, 2, -3])).toEqual(near([-3.5, 2.2, 3]));
  expect(await point('b', 'a', [-3.5, 2.2, 3])).toEqual(near([7, 2, -3]));

  // Stripes of one voxel would turn grey on any grid that lay half a voxel off on the way.
  const stripes = ([x]: Vec3) => (Math.floor(x) % 2 ? 10.25 : 90.25);
  await writeSampled(at('stripes.nii'), gridAround([9.5, 0, 0], 25), ([x]) =>
    stripes([x + 20, 0, 0]),
  );
  const inputs = { in: at('stripes.nii'), from: 'A', to: 'B' };
  const run = { operation: 'template.carry', inputs, outputs: { out: at('out.nii') }, tables: [] };
  const { data } = await runHere(
    'runOnFiles',
    { ...run, parameters: { interpolation: 'linear' } },
    1,
  );
  expect(data.route).toBe('A → hub → B');
  const carried = await readVolume(ANY_FILE, at('out.nii'));
  expect(carried.grid).toEqual(gridAround([-0.5, 0, 6]));
  // B's voxels 10 and 11 lie at x = -2 and -1, which are A's 8.5 and 9.5.
  const row = 24 * (12 + 24 * 12);
  expect([...carried.data.slice(row + 10, row + 12)]).toEqual(near([90.25, 10.25]));

  const white = hemisphere('white', 'right', 3);
  const { layers, surfaces } = await open([at('A/atlas.nii'), await mesh('rh.white.gii', white)]);
  const ends = { from: 'A', to: 'B' };
  const { added } = await call('carryBetween', { ...ends, layer: layers[0].id });
  await commit([presence(added[0].id, true)]);
  await call('exportLayer', {
    layer: added[0].id,
    path: at('ids.nii'),
    allLevels: false,
    replace: false,
  });
  const stats = { operation: 'labels.stats', parameters: {}, outputs: {}, tables: [] };
  const measured = await runHere('runOnFiles', { ...stats, inputs: { atlas: at('ids.nii') } }, 1);
  expect(measured.data).toMatchObject([{ id: 7, voxels: 64, centroid: near([-4.5, 0, 6]) }]);

  const proposal = await call('carryBetween', { ...ends, surface: surfaces[0].id });
  await commit(proposal.changes);
  expect(proposal.surfaces.map(({ name }) => name)).toEqual([
    surfaces[0].name,
    `${surfaces[0].name} in B`,
  ]);
  const { points } = await call('surfaceShape', { id: proposal.pieces[0] });
  const [x, y, z] = white.points.slice(30, 33);
  expect([...points.slice(30, 33)]).toEqual(near([x - 10.5, 1.1 * y, z + 6]));
});

test('a wrong pair is refused and spares the earlier one; a changed template makes its pairs stale', async () => {
  const { at, call, pair, point } = await chain();
  const shift = (x: number) => scaleAndShift([1, 1, 1], [x, 0, 0]);
  await expect(pair('A', 'hub', shift(-10))).rejects.toThrow('Swap the two');
  await expect(pair('A', 'hub', shift(2))).rejects.toThrow('overlap by only');
  await expect(pair('A', 'hub', shift(10), { verdict: 'failed' })).rejects.toThrow('failed');
  await expect(pair('A', 'a', shift(0))).rejects.toThrow('with itself');
  await expect(point('A', 'lone', [0, 0, 0])).rejects.toThrow('No chain');
  expect(await point('A', 'hub', [10, 0, 0])).toEqual(near([0, 0, 0]));

  const mirrored = await pair('A', 'hub', scaleAndShift([-1, 1, 1], [10, 0, 0]));
  expect(mirrored.warnings).toEqual(['It swaps left and right.']);
  await pair('hub', 'A', shift(-10.25), { verdict: 'doubtful' });
  const answer = await call('carryPoint', { from: 'A', to: 'hub', worldMm: [10, 0, 0] });
  expect(answer).toEqual({
    worldMm: near([-0.25, 0, 0]),
    warnings: [expect.stringContaining('doubtful')],
  });
  await writeBall(at('B'), [0, 0, 7]);
  await expect(point('A', 'B', [10, 0, 0])).rejects.toThrow('The pair of B and hub is stale');
  await call('removeFromLibrary', { name: 'B' });
  expect((await call('library')).pairs).toMatchObject([{ moving: 'hub', isStale: false }]);
  await call('unpairTemplates', { moving: 'A', fixed: 'hub' });
  expect((await call('library')).pairs).toEqual([]);
});

test('the shortest chain is taken, and a stale pair is gone around', () => {
  const link = (names: string, isStale = false) => ({ moving: names[0], fixed: names[1], isStale });
  const way = (...pairs) => routeBetween(pairs, 'a', 'c').map(({ inverse }) => inverse);
  expect(way(link('ab'), link('bc'), link('ca'))).toEqual([true]);
  expect(way(link('ab'), link('cb'), link('ac', true))).toEqual([false, true]);
});

test('two templates are registered, and scored by their landmarks', async () => {
  const { at } = newSession();
  for (const [name, x] of [
    ['here', 0],
    ['there', 3],
  ] as const) {
    await writeBall(at(name), [x, 0, 0]);
    writeFileSync(at(`${name}/marks.csv`), `name,x,y,z\nfront,${x},6,0\ntop,${x},0,6\n`);
    await addToLibrary(at(name), { files: [{ role: 'landmarks', file: 'marks.csv' }] });
  }
  const request = { moving: 'here', fixed: 'there', type: 'rigid', scope: ANY_FILE };
  const { pair } = await runHere('pairTemplates', { ...request, staging: at('staging') }, 1);
  expect(pair).toMatchObject({ source: 'registered', landmarkErrorMm: expect.closeTo(0, 0) });
});
