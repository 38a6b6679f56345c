import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { identifySurface } from '../../core/formats/meshes/identity.ts';
import { sideNamed, stateNamed } from '../../core/formats/meshes/names.ts';
import { EMPTY_TABLE, mergeLabels } from '../../core/labels/table.ts';
import { meshFlaws } from '../../core/mesh/crossings.ts';
import { corticalMesh, GIFTI_ENCODINGS } from '../../core/mesh/stored.ts';
import { vertexValues, type VertexLabels } from '../../core/mesh/vertex-data.ts';
import { readMesh, writeMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readSpec } from '../../main/files/specs.ts';
import { readVertexData, writeVertexData } from '../../main/files/vertex-data.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { globeMesh } from '../support/sheets.ts';
import { hasAdmesh, hasGiftiTool, hasWorkbench, printed } from '../support/surface-peers.ts';

/** Its flat face is at x = -1. */
const LEFT = globeMesh(8, ([x, y, z]) => [20 * Math.min(x, 0) - 1 + x / 10, 30 * y, 15 * z]);
const COUNT = LEFT.points.length / 3;
const VALUES = new Float32Array(COUNT).map((_, n) => Math.sin(n) * 10 ** ((n % 9) - 4));
const LABELS: VertexLabels = {
  kind: 'labels',
  side: 'left',
  maps: [{ name: 'areas', values: new Uint32Array(COUNT).map((_, n) => [0, 2, 7][n % 3]) }],
  table: mergeLabels(EMPTY_TABLE, [
    { id: 2, name: 'V1 <a> & ]]>', colour: '#ff0000' },
    { id: 7, name: 'área 7', colour: '#0080ff' },
  ]),
};
const NAMES = LABELS.table.labels.map(({ name }) => name);

function folder() {
  const path = scratch();
  return (name: string) => join(path, name);
}

describe.each(GIFTI_ENCODINGS)('GIFTI as %s', (encoding) => {
  async function written() {
    const at = folder();
    const paths = ['surf', 'shape', 'func', 'label'].map((kind) => at(`a.${kind}.gii`));
    const values = { ...vertexValues('depth', VALUES, 'left'), encoding };
    await writeMesh(paths[0], { ...corticalMesh(LEFT, 'pial', 'left'), encoding });
    await writeVertexData(paths[1], values);
    await writeVertexData(paths[2], { ...values, maps: [...values.maps, ...values.maps] });
    await writeVertexData(paths[3], { ...LABELS, encoding });
    return paths;
  }

  test('is read back exactly', async () => {
    const [surface, shape, , label] = await written();
    expect(await readMesh(ANY_FILE, surface)).toMatchObject(LEFT);
    expect(await readVertexData(ANY_FILE, shape)).toMatchObject(
      vertexValues('depth', VALUES, 'left'),
    );
    expect(await readVertexData(ANY_FILE, label)).toMatchObject(LABELS);
  });

  test.skipIf(!hasOracle)('is the same to nibabel', async () => {
    const code = `files = [nib.load(p) for p in args]
result = [[a.data.ravel() for a in f.darrays] for f in files] + [files[3].labeltable.get_labels_as_dict()]`;
    const arrays = [
      [LEFT.points, LEFT.triangles],
      [VALUES],
      [VALUES, VALUES],
      [LABELS.maps[0].values],
    ];
    expect(python(code, await written())).toEqual([
      ...arrays.map((file) => file.map((array) => [...array])),
      { 0: '???', 2: NAMES[0], 7: NAMES[1] },
    ]);
  });

  test.skipIf(!hasWorkbench || !hasGiftiTool)('is valid to Workbench and gifti_tool', async () => {
    for (const path of await written()) {
      const facts = printed('wb_command', '-file-information', path);
      expect(facts).toMatch(new RegExp(`CortexLeft[^]*Vertices: +${COUNT}`));
      expect(facts).not.toMatch(/WARNING/);
      expect(printed('gifti_tool', '-infile', path, '-gifti_test')).toMatch(/^\+\+.* is VALID\s*$/);
    }
  });
});

test.skipIf(!hasAdmesh)('admesh finds nothing to repair in an STL', async () => {
  const path = folder()('a.stl');
  await writeMesh(path, LEFT);
  expect(printed('admesh', path)).toMatch(
    /parts +: +1 [^]*Edges fixed +: +0[^]*reversed +: +0[^]*Normals fixed +: +0/,
  );
});

describe.skipIf(!hasOracle)('FreeSurfer', () => {
  test.each([
    [
      'conformed',
      [
        [-0.5, 0, 0, 70],
        [0, 0, 0.5, -50],
        [0, -0.5, 0, 41],
      ],
    ],
    [
      'oblique and right-handed',
      [
        [0.4, -0.3, 0, -9],
        [0.3, 0.4, 0, -30],
        [0, 0, 0.8, 5],
      ],
    ],
  ])('a surface on a volume that is %s lands in scanner RAS, and goes back', async (_, rows) => {
    const at = folder();
    const paths = [at('lh.white'), at('lh.copy.white')];
    const code = `h = nib.MGHImage(np.zeros((20, 30, 40), 'u1'), np.array(args['rows'] + [[0, 0, 0, 1]])).header
p = nib.affines.apply_affine(h.get_vox2ras_tkr() @ np.linalg.inv(h.get_vox2ras()), np.reshape(args['points'], (-1, 3)))
info = dict(head=[2, 0, 20], valid='1', filename='a.mgz', volume=h['dims'][:3], voxelsize=h['delta'], xras=h['Mdc'][0], yras=h['Mdc'][1], zras=h['Mdc'][2], cras=h['Pxyz_c'])
nib.freesurfer.write_geometry(args['path'], p, np.reshape(args['faces'], (-1, 3)), volume_info=info)`;
    python(code, { rows, path: paths[0], points: [...LEFT.points], faces: [...LEFT.triangles] });
    const read = await readMesh(ANY_FILE, paths[0]);
    expect([...read.points]).toEqual([...LEFT.points].map((value) => expect.closeTo(value, 3)));
    await writeMesh(paths[1], read);
    const compare = `a, b = [nib.freesurfer.read_geometry(p, True) for p in args]
result = max(abs(a[0] - b[0]).max(), abs(a[1] - b[1]).max(), abs(a[2]['cras'] - b[2]['cras']).max())`;
    expect(python(compare, paths)).toBeLessThan(1e-4);
  });

  test('values and annotations pass through nibabel', async () => {
    const at = folder();
    const paths = ['lh.sulc', 'lh.a.annot', 'lh.depth', 'lh.b.annot'].map(at);
    await writeVertexData(paths[0], vertexValues('sulc', VALUES));
    await writeVertexData(paths[1], LABELS);
    const code = `fs = nib.freesurfer
fs.write_morph_data(args[2], fs.read_morph_data(args[0]))
ids, table, names = fs.read_annot(args[1])
fs.write_annot(args[3], ids, table, names)
result = [ids[:3], names[7].decode(), table[7, :3]]`;
    expect(python(code, paths)).toEqual([[-1, 2, 7], NAMES[1], [0, 128, 255]]);
    expect(await readVertexData(ANY_FILE, paths[2])).toEqual(vertexValues('depth', VALUES, 'left'));
    const maps = [{ ...LABELS.maps[0], name: 'b' }];
    expect(await readVertexData(ANY_FILE, paths[3])).toMatchObject({ ...LABELS, maps });
  });
});

test.each(['a.gii', 'lh.white', 'a.ply', 'a.obj'])('a damaged %s gets its cause', async (name) => {
  const path = folder()(name);
  const reading = async (change: object) => {
    await writeMesh(path, { ...LEFT, ...change });
    return readMesh(ANY_FILE, path);
  };
  await expect(reading({ triangles: LEFT.triangles.with(4, 999) })).rejects.toThrow(
    /Face 1 names vertex 999.* 258 vertices/,
  );
  await expect(reading({ points: LEFT.points.with(7, NaN) })).rejects.toThrow(/not a number/);
  await expect(reading({ triangles: new Uint32Array() })).rejects.toThrow(/no triangles/);
});

test('a cut-off FreeSurfer file is refused', async () => {
  const [surface, values, labels] = ['lh.pial', 'lh.curv', 'lh.a.annot'].map(folder());
  await writeMesh(surface, LEFT);
  await writeVertexData(values, vertexValues('', VALUES));
  await writeVertexData(labels, LABELS);
  for (const path of [surface, values, labels])
    writeFileSync(path, readFileSync(path).subarray(0, 415));
  await expect(readMesh(ANY_FILE, surface)).rejects.toThrow(/cut off/);
  await expect(readVertexData(ANY_FILE, values)).rejects.toThrow(/100 values.* 258/);
  await expect(readVertexData(ANY_FILE, labels)).rejects.toThrow(/cut off/);
});

test('info says that a mesh is open and intersects itself', async () => {
  expect(meshFlaws(LEFT)).toEqual({ open: false, intersectingTriangles: 0 });
  // The second triangle passes through the first, and the third only touches it.
  const points = [0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, -1, 1, 1, 1, 1, 9, 0, 2, 1, 0, 2, 1, 5, 3, 1, 5];
  const path = folder()('a.ply');
  const triangles = new Uint32Array(9).map((_, n) => n);
  await writeMesh(path, { points: Float32Array.from(points), triangles });
  expect(earbar('info', path).stdout).toMatch(/open, with 3 rims[^]*itself, in 2 triangles/);
});

test('convert turns an annotation into GIFTI labels of the same side', async () => {
  const [from, to] = ['rh.a.annot', 'a.label.gii'].map(folder());
  await writeVertexData(from, LABELS);
  earbarJson('convert', from, to, '--encoding', 'ascii');
  const labels = NAMES.map((name) => ({ name, vertices: [COUNT / 3] }));
  expect(earbarJson('info', to)).toMatchObject({ side: 'right', vertices: COUNT, labels });
});

test.each([
  ['/left/rh.gray_surface.rsl.gii', 'right', 'pial'],
  ['lh.white_surface.inf_300.rsl.gii', 'left', 'inflated'],
  ['Yerkes19.R.very_inflated.32k_fs_LR.surf.gii', 'right', 'inflated'],
  ['sub-1_hemi-L_midthickness.surf.gii', 'left', 'mid'],
  ['left.mid.surf.gii', 'left', 'mid'],
  ['lh.sphere.reg', 'left', 'sphere'],
  ['inf_colliculus.stl', undefined, undefined],
  ['periaqueductal_gray.gii', undefined, undefined],
  ['lh_to_rh.gii', undefined, undefined],
])('%s names %s and %s', (name, side, state) => {
  expect([sideNamed(name), stateNamed(name)]).toEqual([side, state]);
});

test('shape tells what neither metadata nor name do, and casts doubt on them', () => {
  const moved = (move: (x: number) => number, axis = 0) => {
    return { ...LEFT, points: LEFT.points.map((v, n) => (n % 3 === axis ? move(v) : v)) };
  };
  const mirrored = moved((x) => -x);
  expect(identifySurface(LEFT, 'pial.gii').side).toBe('left');
  expect(identifySurface(mirrored, 'pial.gii').side).toBe('right');
  expect(
    identifySurface(
      moved((x) => x + 21),
      'pial.gii',
    ).side,
  ).toBeUndefined();
  expect(identifySurface(LEFT, 'skull.stl')).toEqual({ warnings: [] });
  expect(
    identifySurface(
      globeMesh(8, (d) => d),
      'a.gii',
    ).state,
  ).toBe('sphere');
  expect(
    identifySurface(
      moved(() => 0, 2),
      'a.gii',
    ).state,
  ).toBe('flat');
  expect(identifySurface(mirrored, 'lh.pial').warnings).toEqual([
    expect.stringMatching(/said to be left.* right hemisphere/),
  ]);
  expect(identifySurface(corticalMesh(LEFT, 'mid', 'left'), 'rh.gii')).toEqual({
    side: 'left',
    state: 'mid',
    warnings: [expect.stringMatching(/left by its metadata.* right by its name/)],
  });
});

test.skipIf(!hasWorkbench)("Workbench's own .spec gives sides, states and data", async () => {
  const [spec, surface, values] = ['a.spec', 'a b.surf.gii', 'a.shape.gii'].map(folder());
  await writeMesh(surface, corticalMesh(LEFT, 'white', 'left'));
  await writeVertexData(values, vertexValues('', VALUES, 'left'));
  for (const path of [surface, values])
    printed('wb_command', '-add-to-spec-file', spec, 'CORTEX_LEFT', path);
  expect(await readSpec(ANY_FILE, spec)).toMatchObject({
    surfaces: [{ path: surface, side: 'left', state: 'white', mesh: LEFT }],
    otherFiles: [values],
    warnings: [],
  });
});

test("SUMA's .spec is read though a surface is missing", async () => {
  const [spec, surface] = ['a.spec', 'a.gii'].map(folder());
  await writeMesh(surface, LEFT);
  const block = (name: string) =>
    `NewSurface\r\n\tSurfaceName = ${name}\r\n\tSurfaceState = smoothwm\r\n\tHemisphere = L\r\n`;
  writeFileSync(spec, `# NewSurface\r\n${block('./a.gii')}${block('gone.gii')}`);
  expect(await readSpec(ANY_FILE, spec)).toMatchObject({
    surfaces: [{ side: 'left', state: 'white', mesh: LEFT }, { side: 'left' }],
    warnings: [expect.stringContaining('gone.gii')],
  });
});

test.skipIf(!hasData)("NMT's surfaces have the sides of their shapes", async () => {
  const path = join(data.nmt, 'NMT_v2.0_sym_surfaces/NMT_v2.0_sym_both.spec');
  const { surfaces, warnings } = await readSpec(ANY_FILE, path);
  const states = ['white', 'mid', 'pial', 'inflated', 'inflated', 'inflated'];
  expect([surfaces.map(({ state }) => state), warnings]).toEqual([[...states, ...states], []]);
  for (const { mesh, side } of surfaces.filter(({ state }) => state !== 'inflated'))
    expect(identifySurface({ ...mesh!, gifti: undefined }, 'pial.gii').side).toBe(side);
});
