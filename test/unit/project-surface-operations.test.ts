import { expect, test } from 'vitest';
import { scaleAndShift, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt, voxelCount, voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { corticalMesh } from '../../core/mesh/stored.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { newHeader } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { knownResult } from '../support/alignments.ts';
import { hemisphere as folded, mirrorOf, moved } from '../support/hemispheres.ts';
import { hemisphere, newSession, outline, presence } from '../support/sessions.ts';
import { verticesOf } from '../support/sheets.ts';

const GRID: Grid = { dims: [50, 34, 26], affine: scaleAndShift([-1, 1, 1], [24.5, -16.5, -12.5]) };
const sampled = (value: (mm: Vec3) => number) =>
  new Uint8Array(voxelCount(GRID)).map((_, n) =>
    value(transformPoint(GRID.affine, voxelOfOffset(GRID, n))),
  );
const TABLE = {
  levels: 2,
  labels: [
    newLabel(1, { name: 'Left' }),
    newLabel(2, { name: 'Right' }),
    newLabel(3, { name: 'Left back', parent: 1, level: 2 }),
    newLabel(4, { name: 'Left front', parent: 1, level: 2, colour: '#102030' }),
    newLabel(5, { name: 'All right', parent: 2, level: 2 }),
  ],
};
const areaAt = ([x, y]: Vec3) => (x > 0 ? 5 : y > 0 ? 4 : 3);

/** A D99 atlas as layer 1, with the white and pial surfaces of both sides. */
async function atlasAndSurfaces() {
  const session = newSession();
  const path = session.at('D99.nii.gz');
  await writeAtlas(
    path,
    { grid: GRID, header: newHeader(GRID), table: TABLE, ids: sampled(areaAt) },
    true,
  );
  const files = [path];
  for (const side of ['left', 'right'] as const) {
    files.push(await session.mesh(`${side[0]}h.white`, hemisphere('white', side, 4, 3)));
    files.push(await session.mesh(`${side[0]}h.pial`, hemisphere('pial', side, 8, 3)));
  }
  const { surfaces } = await session.open(files);
  const [white, pial] = [0, 1].map((n) => surfaces.map(({ shapes }) => shapes[n].id));
  return { ...session, ribbon: { white, pial } };
}

test('the page is told what feeds each surface operation, and Curate only of layers', async () => {
  const { operations } = await newSession().call('start', { client: 'test' });
  const kindsOf = (name: string) =>
    Object.fromEntries(
      operations.find(({ id }) => id === name).inputs.map((p) => [p.name, p.kind]),
    );
  expect(kindsOf('surface.carry')).toEqual({ data: 'vertexData', from: 'mesh', to: 'mesh' });
  expect(kindsOf('surface.to-volume')).toMatchObject({ like: 'space', transform: 'transform' });
  const inCurate = operations.flatMap(({ group, inputs }) => (group ? inputs : []));
  expect(new Set(inCurate.map(({ kind }) => kind))).toEqual(new Set(['labels', 'volume']));
});

test('an atlas maps to each hemisphere at a level, and only once the page commits it', async () => {
  const { call, commit, journal, state, ribbon, at } = await atlasAndSurfaces();
  const before = state().surfaces;
  const request = { operation: 'surface.from-volume', inputs: { volume: [1], ...ribbon } };
  const proposal = await call('runOnSurfaces', { ...request, parameters: {}, level: 1 });
  expect(outline(proposal)).toEqual({
    'Left cortex': 'White, Pial, D99 level 1',
    'Right cortex': 'White, Pial, D99 level 1',
  });
  for (const [n, { overlays }] of proposal.surfaces.entries()) {
    expect(new Set(await call('surfaceMap', { id: overlays[0].id, map: 0 }))).toEqual(
      new Set([n + 1]),
    );
  }
  expect(state().surfaces).toEqual(before);
  await commit(proposal.changes);
  expect(state().surfaces).toEqual(proposal.surfaces);
  const target = { id: proposal.pieces[0], path: at('lh.out.label.gii'), replace: false };
  expect((await call('exportPiece', target)).warnings).toEqual([expect.stringContaining('D99')]);
  expect((await journal('undo')).surfaces).toEqual(before);
});

test('labels on the surface become an editable layer, through a kept alignment', async () => {
  const { call, commit, run, state, ribbon } = await atlasAndSurfaces();
  const { pieces } = await run('surface.from-volume', { volume: [1], ...ribbon });
  const { alignment } = await call('acceptResult', { ...knownResult(1, 1), carried: [] });
  await commit([{ kind: 'alignment', layer: 1, alignment: alignment.id, present: true }]);
  const inputs = { data: pieces, ...ribbon, transform: [alignment.id] };
  const [layer] = (await run('surface.to-volume', inputs)).added;
  expect(state().layers[1]).toEqual(layer);
  expect(layer).toMatchObject({
    kind: 'labels',
    grid: GRID,
    notice: expect.stringContaining('D99'),
  });
  expect(layer.table.labels.find(({ id }) => id === 4)).toMatchObject({
    name: 'Left front',
    colour: '#102030',
  });

  // The template's points lie 3 mm left of, 2 mm behind and 1 mm above the scan's.
  const ids = idsFromChunks(GRID, await call('labelVoxels', { layer: layer.id }));
  const idAt = (mm: Vec3) => ids[offsetAt(GRID, mm)];
  expect(idAt([-21.5, -0.5, 1.5])).toBe(4);
  expect(idAt([-21.5, -3.5, 1.5])).toBe(3);
  expect(idAt([2.5, -1.5, 1.5])).toBe(5);
  expect(idAt([18.5, -1.5, 1.5])).toBe(0);
  const patch = diffLabels(ids, ids.slice().fill(4, 0, 9));
  await commit([{ kind: 'voxels', layer: layer.id, patch }]);
  expect(idsFromChunks(GRID, await call('labelVoxels', { layer: layer.id }))[8]).toBe(4);
});

test('inputs that do not fit are named, and nothing is stored', async () => {
  const { run, state, ribbon } = await atlasAndSurfaces();
  const before = state();
  const [white] = ribbon.white;
  for (const [operation, inputs, message] of [
    ['surface.sphere', {}, /needs one choice under "Surface", and has 0/],
    ['surface.sphere', { surface: ribbon.white }, /has 2/],
    ['surface.sphere', { surface: [1] }, /no shape or overlay 1/],
    ['surface.sphere', { sheet: [white] }, /no input "sheet"/],
    ['surface.flatten', { surface: [white], wall: [white] }, /cannot take White of Left cortex/],
    ['surface.iso', { image: [white] }, /no layer/],
    ['landmarks.compare', {}, /Use the command line/],
  ])
    await expect(run(operation, inputs, { value: 1 })).rejects.toThrow(message);
  await expect(run('surface.sphere', { surface: [white] }, {}, { extras: ['x'] })).rejects.toThrow(
    'no result "x"',
  );
  expect(state()).toEqual(before);
});

test('each mesh of a folder is a surface of its own', async () => {
  const { run } = await atlasAndSurfaces();
  const names = Object.keys(outline(await run('labels.meshes', { atlas: [1] })));
  expect(names.slice(2)).toEqual(['3_Left_back', '4_Left_front', '5_All_right']);
});

/** Two left hemispheres on one standard mesh, and a right one. */
async function threeHemispheres() {
  const session = newSession();
  const ada = folded(10);
  const values = Uint32Array.from(verticesOf(ada), ([, y]) => (y > 10 ? 4 : 3));
  await session.open([
    await session.mesh('Ada.L.mid.gii', corticalMesh(ada, 'mid', 'left')),
    await session.overlay('areas.label.gii', {
      kind: 'labels',
      table: TABLE,
      maps: [{ name: '', values }],
    }),
  ]);
  const bo = moved(ada, (mm) => mm.map((each) => 1.1 * each));
  const { surfaces } = await session.open([
    await session.mesh('Bo.L.mid.gii', corticalMesh(bo, 'mid', 'left')),
    await session.mesh('Cy.R.mid.gii', corticalMesh(mirrorOf(ada), 'mid', 'right')),
  ]);
  const mids = surfaces.map(({ shapes }) => [shapes[0].id]);
  return { ...session, mids, values, areas: [surfaces[0].overlays[0].id] };
}

test('a new flat map replaces the old one in one undo step', async () => {
  const { run, journal, mids } = await threeHemispheres();
  const first = await run('surface.flatten', { surface: mids[1] }, {}, { extras: ['distortion'] });
  expect(outline(first)['Bo left']).toBe('Mid, Flat, Distortion (flat map)');
  const second = await run('surface.flatten', { surface: mids[1] }, { usualCuts: 'never' });
  expect(second.changes).toEqual([
    presence(second.pieces[0], true),
    presence(first.pieces[0], false),
  ]);
  expect(outline(second)).toEqual(outline(first));
  expect(second.provenance).toMatchObject({ parameters: { usualCuts: 'never' } });
  expect((await journal('undo')).surfaces).toEqual(first.surfaces);
  expect((await journal('redo')).surfaces).toEqual(second.surfaces);
});

test('between meshes of one size, spheres and carried labels go to the right brain', async () => {
  const { run, call, mids, areas, values } = await threeHemispheres();
  const [ada, bo, cy] = mids;
  const extras = ['distortion', 'fixedSphere'];
  await run('surface.register', { moving: ada, fixed: bo }, { rigid: true }, { extras });
  const mirrored = await run(
    'surface.register',
    { moving: cy, fixed: bo },
    { rigid: true, mirror: true },
  );
  const [from, to] = mirrored.surfaces.map(({ shapes }) => [shapes[1].id]);
  const carried = await run('surface.carry', { data: areas, from, to });
  expect(outline(carried)).toEqual({
    'Ada left': 'Mid, Sphere, areas, Distortion (register spheres)',
    'Bo left': 'Mid, Sphere, areas',
    'Cy right': 'Mid, Sphere',
  });
  expect(await call('surfaceMap', { id: carried.pieces[0], map: 0 })).toEqual(values);
});
