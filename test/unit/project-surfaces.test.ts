import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { newLabel } from '../../core/labels/table.ts';
import { corticalMesh } from '../../core/mesh/stored.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { importFiles } from '../../main/project/importing.ts';
import { readSurfaces, surfacesOf } from '../../main/project/pieces.ts';
import { placeFiles } from '../../main/project/placing.ts';
import { Project } from '../../main/project/project.ts';
import { newControl } from '../../native/control.ts';
import { earbarJson, startServer } from '../support/cli.ts';
import { data, hasData, ROOT } from '../support/places.ts';
import { hemisphere, newSession, outline, presence } from '../support/sessions.ts';
import { globeMesh } from '../support/sheets.ts';

const ramp = (count: number, side?) =>
  vertexValues(
    'ramp',
    new Float32Array(count).map((_, n) => n / 4),
    side,
  );

function flatOf({ points, triangles }, side) {
  const flat = points.map((mm, n) => (n % 3 === 2 ? 0 : mm));
  return corticalMesh({ points: flat, triangles: triangles.slice(0, 96) }, 'flat', side);
}

const specOf = (...files: string[]) =>
  files.map((file) => `NewSurface\n SurfaceType = GIFTI\n SurfaceName = ${file}\n`).join('');

test('shapes and overlays find their brain and side, in whatever order they are given', async () => {
  const { mesh, overlay } = newSession();
  const paths = [
    await mesh('Ada.L.white.surf.gii', hemisphere('white', 'left', 5)),
    await mesh('Ada.L.pial.surf.gii', hemisphere('pial', 'left', 7)),
    await mesh('Ada.L.flat.surf.gii', flatOf(hemisphere('mid', 'left', 6), 'left')),
    await mesh('Ada.L.inflated.surf.gii', hemisphere('inflated', 'left', 8)),
    await mesh('Ada.R.pial.surf.gii', hemisphere('pial', 'right', 7)),
    await mesh('Bo.L.white.surf.gii', hemisphere('white', 'left', 4)),
    await mesh('Bo.L.mid.surf.gii', hemisphere('mid', 'left', 5)),
    await mesh('Bo.L.very_inflated.surf.gii', hemisphere('inflated', 'left', 9)),
    await overlay('rh.thickness', ramp(66)),
  ];
  const files = await importFiles(
    { scope: ANY_FILE, paths },
    { control: newControl(), threads: 1 },
  );
  await fc.assert(
    fc.property(fc.shuffledSubarray(files, { minLength: files.length }), (given) => {
      const placed = placeFiles([], given);
      const rows = placed.map((each, id) => ({
        ...each,
        id,
        home: { ...each.home, id: placed.findIndex(({ home }) => home === each.home) },
      }));
      expect(outline({ surfaces: surfacesOf(rows) })).toEqual({
        'Ada left': 'White, Pial, Inflated, Flat',
        'Ada right': 'Pial, Thickness',
        'Bo left': 'White, Mid, Very inflated',
      });
    }),
  );
});

test('files opened one by one join, unless their triangles or their brain differ', async () => {
  const { mesh, open, state } = newSession();
  const white = hemisphere('white', 'left', 5);
  const rewoven = {
    ...hemisphere('pial', 'left', 7),
    triangles: white.triangles.map((v) => 65 - v),
  };
  const rewound = { ...hemisphere('sphere', 'left', 7), triangles: white.triangles.toReversed() };
  const strayFlat = flatOf(white, 'left');
  strayFlat.triangles.set([0, 3, 5]);
  for (const [name, value] of [
    ['a/lh.flat.gii', flatOf(white, 'left')],
    ['a/lh.white.gii', white],
    ['a/lh.white.gii', white],
    ['a/lh.inflated.gii', hemisphere('inflated', 'left', 8)],
    ['a/lh.very_inflated.gii', hemisphere('inflated', 'left', 9)],
    ['b/lh.white.gii', hemisphere('white', 'left', 4)],
    ['a/lh.mid.gii', hemisphere('mid', 'left', 6)],
    ['a/lh.sphere.gii', rewound],
    ['c/lh.pial.gii', rewoven],
    ['d/lh.flat.gii', strayFlat],
  ])
    await open([await mesh(name, value)]);
  expect(outline(state())).toEqual({
    'Left cortex': 'White, Mid, Inflated, Very inflated, Sphere, Flat',
    'Left cortex (2)': 'White',
    'Left cortex (3)': 'Pial',
    'Left cortex (4)': 'Flat',
  });
  expect(state()).toMatchObject({ name: 'Left cortex', layers: [], history: { undo: null } });
});

test('data that fits no surface, or several, is refused with the counts or the choice', async () => {
  const { mesh, overlay, open, state } = newSession();
  const [sideless, short] = [
    await overlay('a.func.gii', ramp(66)),
    await overlay('b.func.gii', ramp(65)),
  ];
  await expect(open([sideless])).rejects.toThrow(
    /a.func.gii: It has 66 values.* no surface is open/,
  );
  await open([await mesh('lh.white.gii', hemisphere('white', 'left', 5))]);
  const [right, ofRight] = [
    await mesh('rh.white.gii', hemisphere('white', 'right', 5)),
    await overlay('c.func.gii', ramp(66, 'right')),
  ];
  await expect(open([ofRight])).rejects.toThrow(
    /of the right hemisphere, and Left cortex is of the left/,
  );
  await expect(open([right, short])).rejects.toThrow(/65 values, but Left cortex has 66 vertices/);
  await expect(open([right, sideless])).rejects.toThrow(
    /several surfaces: Left cortex, Right cortex/,
  );
  expect(outline(state())).toEqual({ 'Left cortex': 'White' });

  const [{ id: leftId }, { id: rightId }] = (await open([right])).surfaces;
  await expect(open([ofRight], { surface: leftId })).rejects.toThrow('of the right hemisphere');
  await expect(open([sideless], { surface: 99 })).rejects.toThrow('no surface 99');
  expect(outline(await open([sideless], { surface: rightId }))['Right cortex']).toBe('White, a');
});

test('an open mesh and one that crosses itself open, and say so', async () => {
  const { mesh, open } = newSession();
  const egg = () => globeMesh(4, ([x, y, z]) => [x, 2 * y, z]);
  const [holed, spiked] = [{ ...egg(), triangles: egg().triangles.slice(3) }, egg()];
  spiked.points.set([-3, 0.1, 0.2]);
  const { surfaces } = await open([
    await mesh('sound.ply', egg()),
    await mesh('holed.ply', holed),
    await mesh('spiked.ply', spiked),
    await mesh('lh.flat.gii', flatOf(hemisphere('mid', 'left', 6, 3), 'left')),
  ]);
  expect(
    Object.fromEntries(surfaces.map(({ name, shapes }) => [name, shapes[0].warnings])),
  ).toEqual({
    sound: [],
    holed: [expect.stringContaining('open, with 1 rim')],
    spiked: [expect.stringContaining('intersects itself')],
    'Left cortex': [],
  });
});

test('a dropped .spec opens with the files dropped beside it, and tells of the rest', async () => {
  const { mesh, call } = newSession();
  const bytes = readFileSync(await mesh('lh.white.gii', hemisphere('white', 'left', 5)));
  const spec = { name: 'Ada_lh.spec', bytes: Buffer.from(specOf('lh.white.gii', 'lh.pial.gii')) };
  const drop = (...uploads) => call('openFiles', { paths: [], uploads });
  await expect(drop(spec)).rejects.toThrow(/Ada_lh.spec: None .* Drop it together with them/s);
  const state = await drop({ name: 'lh.white.gii', bytes }, spec);
  expect(outline(state)).toEqual({ 'Ada left': 'White' });
  expect(state.surfaces[0].shapes[0]).toMatchObject({
    sourcePath: '',
    warnings: [expect.stringContaining('lh.pial.gii')],
  });
});

test("a Workbench .spec brings its surfaces' data, and names what it does not bring", async () => {
  const { mesh, overlay, open, at } = newSession();
  await mesh('one.surf.gii', hemisphere('mid', 'left', 6));
  await mesh('two.surf.gii', hemisphere('mid', 'right', 6));
  await overlay('myelin.func.gii', ramp(66, 'right'));
  await overlay('coarse.func.gii', ramp(18, 'right'));
  const files = {
    SURFACE: ['one.surf.gii', 'two.surf.gii'],
    METRIC: ['myelin.func.gii', 'coarse.func.gii'],
  };
  const entries = Object.entries(files).flatMap(([type, names]) =>
    names.map((name) => `<DataFile DataFileType="${type}">${name}</DataFile>`),
  );
  writeFileSync(at('Ada.spec'), `<CaretSpecFile>${entries.join('')}</CaretSpecFile>`);
  const state = await open([at('Ada.spec')]);
  expect(outline(state)).toEqual({ 'Ada left': 'Mid', 'Ada right': 'Mid, myelin' });
  expect(state.surfaces[0].shapes[0].warnings.join()).toContain('also lists coarse.func.gii');
});

test('removing pieces is one undo step, which outlasts a restart and keeps the ids', async () => {
  const { mesh, overlay, open, call, commit, journal, state, at } = newSession();
  const before = await open([
    await mesh('lh.white.gii', hemisphere('white', 'left', 5)),
    await mesh('lh.pial.gii', hemisphere('pial', 'left', 7)),
    await overlay('lh.sulc', ramp(66)),
  ]);
  const [{ id, shapes }] = before.surfaces;
  await commit([presence(shapes[0].id, false)]);
  expect(state().surfaces).toMatchObject([{ id, shapes: [{ state: 'pial' }] }]);
  await commit([presence(shapes[1].id, false)]);
  expect(state().surfaces).toEqual([]);
  await call('nameProject', { path: at('study.earbar') });
  await call('closeProject');
  await open([at('study.earbar')]);
  await journal('undo');
  expect(await journal('undo')).toMatchObject({ surfaces: before.surfaces, layers: [] });
  expect(outline(await journal('redo'))).toEqual({ 'Left cortex': 'Pial, Sulc' });
});

test('a project of format 1 takes surfaces, and one that is open elsewhere only shows them', async () => {
  const first = newSession();
  const [path, white] = [first.at('old.earbar'), hemisphere('white', 'left', 5)];
  copyFileSync(join(ROOT, 'test/fixtures/format-1.earbar'), path);
  const reader = new Project(path, 'read');
  expect(reader.read(readSurfaces)).toEqual([]);
  reader.close();
  const file = await first.mesh('lh.white.gii', white);
  await expect(first.open([path, await first.overlay('lh.sulc', ramp(9))])).rejects.toThrow(
    '9 values',
  );
  expect(() => first.state()).toThrow('No project is open');
  const { layers, surfaces } = await first.open([path, file]);
  const [{ id }] = surfaces[0].shapes;
  expect(layers.map((layer) => layer.id)).toEqual([1, 2]);
  expect((await first.journal('undo')).surfaces).toBeNull();

  const second = newSession(first.folder);
  expect(await second.open([path])).toMatchObject({ readOnly: expect.any(String), surfaces });
  expect((await second.call('surfaceShape', { id })).points).toEqual(white.points);
  await expect(second.open([await second.overlay('lh.area', ramp(66))])).rejects.toThrow(
    'another Earbar',
  );
  await expect(second.run('surface.iso', { image: [2] }, { value: 1 })).rejects.toThrow(
    'another Earbar',
  );
  const exported = await second.call('exportPiece', {
    id,
    path: first.at('out.ply'),
    replace: false,
  });
  expect(exported.written).toEqual([first.at('out.ply')]);
});

test('a project made by the command line serves its arrays exactly, and only as what they are', async () => {
  const { mesh, overlay, at, folder } = newSession();
  const white = hemisphere('white', 'left', 5);
  const maps = [0, 1].map((map) => {
    return {
      name: `Level ${map}`,
      values: new Uint32Array(66).map((_, n) => (n % 2) * 2 ** (30 * map)),
    };
  });
  const table = { levels: 1, labels: [newLabel(1, { name: 'V1', colour: '#102030' })] };
  const values = ramp(66);
  values.maps[0].values[3] = NaN;
  const files = [
    await overlay('areas.label.gii', { kind: 'labels', maps, table }),
    await overlay('depth.shape.gii', values),
    await mesh('lh.white.gii', white),
  ];
  expect(earbarJson('project', 'create', at('study.earbar'), ...files)).toMatchObject({
    layers: [],
    pieces: ['shape', 'labels', 'values'].map((kind) => ({ surface: 'Left cortex', kind })),
  });
  const { send, stop } = await startServer(folder, [at('study.earbar')]);
  onTestFinished(() => stop());
  const [{ shapes, overlays }] = (await send('start', { client: 'test' })).value.project.surfaces;
  expect(overlays[0]).toMatchObject({
    maps: ['Level 0', 'Level 1'],
    table: { labels: [table.labels[0], { id: 2 ** 30 }] },
  });
  const [shape, areas, depth] = [...shapes, ...overlays].map(({ id }) => id);
  const { points, triangles } = white;
  expect((await send('surfaceShape', { id: shape })).value).toEqual({ points, triangles });
  expect((await send('surfaceMap', { id: areas, map: 1 })).value).toEqual(maps[1].values);
  expect((await send('surfaceMap', { id: depth, map: 0 })).value).toEqual(values.maps[0].values);
  expect((await send('surfaceMap', { id: depth, map: 1 })).error).toContain('no map 2');
  expect((await send('surfaceMap', { id: shape, map: 0 })).error).toContain('no map 1');
  expect((await send('surfaceShape', { id: depth })).error).toContain('no shape');
  const request = { job: 'job', layer: areas, path: at('a.nii'), allLevels: false, replace: false };
  expect((await send('exportLayer', request)).error).toContain('no layer');
});

test.skipIf(!hasData)("NMT v2's .spec and Yerkes19's files open as their hemispheres", async () => {
  const { open, call } = newSession();
  const yerkes = ['inflated', 'pial', 'sphere', 'white'].map((state) =>
    join(data.folder, `yerkes19/MacaqueYerkes19.L.${state}.32k_fs_LR.surf.gii`),
  );
  const state = await open([
    join(data.nmt, 'NMT_v2.0_sym_surfaces/NMT_v2.0_sym_rh.spec'),
    ...yerkes,
  ]);
  expect(outline(state)).toEqual({
    'NMT_v2.0_sym right': 'White, Mid, Pial, Inflated white, Inflated mid, Inflated pial',
    'MacaqueYerkes19 left': 'White, Pial, Inflated, Sphere',
  });
  expect(state.surfaces).toMatchObject([
    { side: 'right', vertices: 40962 },
    { side: 'left', vertices: 32492 },
  ]);
  const { points } = await call('surfaceShape', { id: state.surfaces[0].shapes[0].id });
  expect(points.every((mm, n) => n % 3 > 0 || mm > -1)).toBe(true);
});
