import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { newLabel } from '../../core/labels/table.ts';
import { isClosed, solidMeasures } from '../../core/mesh/measures.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { pieceFiles } from '../../main/project/piece-exporting.ts';
import { earbarJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { hemisphere, newSession, outline } from '../support/sessions.ts';
import { globeMesh } from '../support/sheets.ts';

const depth = (mm: number) => vertexValues('depth', new Float32Array(66).fill(mm));

test('GIFTI files come out byte for byte, metadata and all, and never over their source', async () => {
  const { mesh, overlay, open, call, at } = newSession();
  const white = hemisphere('white', 'left', 5);
  white.gifti.file.push(['Subject', 'Ada & Bo']);
  white.gifti.systems.push({
    dataSpace: 'NIFTI_XFORM_TALAIRACH',
    transformedSpace: 'NIFTI_XFORM_TALAIRACH',
    matrix: IDENTITY,
  });
  const gifti = { intent: 'TTEST', metadata: [['Degrees', '12']] };
  const common = { side: 'left', metadata: [['Date', 'today']] };
  const sources = [
    await mesh('white.surf.gii', white),
    await overlay('t.func.gii', { ...depth(2), ...common, maps: [{ ...depth(2).maps[0], gifti }] }),
    await overlay('areas.label.gii', {
      ...common,
      kind: 'labels',
      nameOfZero: 'wall',
      maps: [{ name: 'areas', values: new Uint32Array(66).fill(70000, 9) }],
      table: { levels: 1, labels: [newLabel(70000, { name: 'V1', colour: '#102030' })] },
    }),
  ];
  const [{ shapes, overlays }] = (await open(sources)).surfaces;
  for (const [n, { id, fileName }] of [...shapes, ...overlays].entries()) {
    const path = at(`out/${fileName}`);
    const write = (more = {}) => call('exportPiece', { id, path, replace: false, ...more });
    expect(await write()).toEqual({ written: [path], warnings: [] });
    expect(readFileSync(path, 'utf8')).toBe(readFileSync(sources[n], 'utf8'));
    expect(await write()).toEqual({ existing: [path] });
    expect((await write({ replace: true })).written).toEqual([path]);
    await expect(write({ path: sources.at(n - 1), replace: true })).rejects.toThrow(
      'It is an input',
    );
    await expect(write({ path: at('out.nii') })).rejects.toThrow('extension names no');
    await expect(write({ path: `${scratch()}/${fileName}` })).rejects.toThrow(
      'outside the folders',
    );
  }
});

test("an overlay without a side takes its surface's, and the extension picks the format", async () => {
  const { mesh, overlay, open, call, at } = newSession();
  const pial = hemisphere('pial', 'right', 7);
  const files = [await mesh('a.gii', pial), await overlay('a.func.gii', depth(2))];
  const [{ shapes, overlays }] = (await open(files)).surfaces;
  const write = ({ id }, name) => call('exportPiece', { id, path: at(name), replace: false });
  await write(overlays[0], 'b.shape.gii');
  expect((await readVertexData(ANY_FILE, at('b.shape.gii'))).side).toBe('right');
  await write(shapes[0], 'rh.pial');
  expect([...readFileSync(at('rh.pial')).subarray(0, 3)]).toEqual([0xff, 0xff, 0xfe]);
  expect((await readMesh(ANY_FILE, at('rh.pial'))).points).toEqual(pial.points);
});

test('"project export" keeps two brains of the same file names apart, so they open again as they were', async () => {
  const { mesh, overlay, open, call, at } = newSession();
  const files = [];
  for (const mm of [4, 5]) {
    files.push(await mesh(`${mm}/lh.white`, hemisphere('white', 'left', mm)));
    files.push(await overlay(`${mm}/lh.thickness`, depth(mm)));
  }
  await open(files);
  await call('nameProject', { path: at('study.earbar') });
  await call('closeProject');
  const { written } = earbarJson('project', 'export', at('study.earbar'), '-o', at('out'));
  expect(written.map((path) => relative(at('out'), path).replace('\\', '/'))).toEqual([
    'lh.white',
    'lh.thickness',
    'surface_2_Left_cortex_2/lh.white',
    'surface_2_Left_cortex_2/lh.thickness',
  ]);
  const state = await open(written);
  expect(Object.values(outline(state))).toEqual(['White, Thickness', 'White, Thickness']);
  for (const { shapes, overlays } of state.surfaces) {
    const [mm] = await call('surfaceMap', { id: overlays[0].id, map: 0 });
    const { points } = await call('surfaceShape', { id: shapes[0].id });
    expect(points).toEqual(hemisphere('white', 'left', mm).points);
  }
});

test('stored names are made safe, writable and distinct', () => {
  const shapes = ['../../up.stl', 'lh.smoothwm.nofix', 'a.surf.gii', 'A.surf.gii'].map(
    (fileName, id) => ({ id, fileName, kind: 'shape' }),
  );
  const overlays = [{ id: 4, fileName: 'lh.jacobian_white', kind: 'values' }];
  expect(pieceFiles([{ id: 1, name: '', shapes, overlays }]).map(({ name }) => name)).toEqual([
    '_.._up.stl',
    'lh.smoothwm.nofix.surf.gii',
    'a.surf.gii',
    'A_2.surf.gii',
    'lh.jacobian_white.shape.gii',
  ]);
});

test('a scene keeps its parts and colours, and a print is one mesh at its scale', async () => {
  const { mesh, open, call, at } = newSession();
  await open([
    await mesh(
      'ball.ply',
      globeMesh(1, (d) => d),
    ),
  ]);
  // Octahedra of 4/3 and 32/3 mm³.
  const parts = [
    { ...globeMesh(1, (d) => d), name: 'Small', colour: '#ff0000', opacity: 1 },
    {
      ...globeMesh(1, ([x, y, z]) => [2 * x - 9, 2 * y, 2 * z]),
      name: 'Large',
      colour: '#00ff00',
      opacity: 0.5,
    },
  ];
  const write = (name, more = {}) =>
    call('exportMeshes', { path: at(name), replace: false, scale: 3, parts, ...more });
  expect((await write('print.stl')).warnings).toEqual([
    expect.stringContaining('3 times life size'),
  ]);
  const print = await readMesh(ANY_FILE, at('print.stl'));
  expect(isClosed(print)).toBe(true);
  expect(solidMeasures(print)).toEqual({
    volumeMm3: expect.closeTo(27 * 12, 4),
    centreMm: [-24, 0, 0].map((mm) => expect.closeTo(mm, 4)),
  });

  await write('scene.glb');
  const glb = readFileSync(at('scene.glb'));
  const { materials, accessors } = JSON.parse(glb.toString('utf8', 20, 20 + glb.readUInt32LE(12)));
  expect(materials[1]).toMatchObject({
    name: 'Large',
    pbrMetallicRoughness: { baseColorFactor: [0, 1, 0, 0.5] },
  });
  expect(accessors[3]).toMatchObject({ min: [-33, -6, -6], max: [-21, 6, 6] });

  await expect(write('ball.ply', { replace: true })).rejects.toThrow('It is an input');
  await expect(write('none.glb', { parts: [] })).rejects.toThrow('nothing to export');
  parts[1].triangles[0] = 6;
  await expect(write('none.glb')).rejects.toThrow(/Large has a face .* not among its 6/);
  expect(existsSync(at('none.glb'))).toBe(false);
});

test('a figure is written as it was given, if it is a PNG', async () => {
  const { mesh, open, call, at } = newSession();
  await open([
    await mesh(
      'ball.ply',
      globeMesh(1, (d) => d),
    ),
  ]);
  const png = Buffer.from('\x89PNG\r\n\x1a\nand its chunks', 'latin1');
  const write = (more = {}) =>
    call('exportFigure', { path: at('a.png'), replace: false, png, ...more });
  await expect(write({ png: new Uint8Array(0) })).rejects.toThrow('could not be drawn');
  await expect(write({ path: at('a.jpg') })).rejects.toThrow('End the name in .png');
  expect(await write()).toEqual({ written: [at('a.png')], warnings: [] });
  expect(readFileSync(at('a.png'))).toEqual(png);
  expect(await write()).toEqual({ existing: [at('a.png')] });
});
