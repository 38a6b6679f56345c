import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { distance, scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { EMPTY_TABLE, mergeLabels } from '../../core/labels/table.ts';
import { bordersOf, placeBorders } from '../../core/mapping/borders.ts';
import { corticalMesh } from '../../core/mesh/stored.ts';
import { vertexValues, type VertexData } from '../../core/mesh/vertex-data.ts';
import { pointMapper, toMoving } from '../../core/transform/transform.ts';
import { newHeader } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeMesh } from '../../main/files/meshes.ts';
import type { Content } from '../../main/files/output-kinds.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { operationById } from '../../main/operations/index.ts';
import { earbarJson } from '../support/cli.ts';
import { anyGrid, atlasOf, centresOf, contextWith } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { hemisphere, newSession } from '../support/sessions.ts';
import { ballMesh, globeMesh, meanOf, verticesOf } from '../support/sheets.ts';
import { hasWorkbench, printed } from '../support/surface-peers.ts';
import { volumeOf, wavyTransform } from '../support/transforms.ts';
import { readAtlas } from '../support/volumes.ts';

const named = (path: string, value: unknown) => ({ name: path, path, value });
const spaceOf = (grid: Grid) => ({ grid, header: newHeader(grid) });
const cube = (count: number, mm: number): Grid => ({
  dims: [count, count, count],
  affine: scaleAndShift([mm, mm, mm], [0, 0, 0].fill(((1 - count) * mm) / 2) as Vec3),
});
const ramp = ([x, y, z]: number[]) => 20 + x + 0.5 * y - 0.25 * z;

/** A shell from 3 to 5 mm about the origin. */
const [WHITE, PIAL] = [3, 5].map((mm) => ballMesh(() => mm, 16));
const SHELL = { white: [named('lh.white', WHITE)], pial: [named('lh.pial', PIAL)] };
const GRID = cube(24, 0.5);
const LIKE = named('like.nii', spaceOf(GRID));

function labelled(idAt: (point: Vec3) => number, labels = [], side?: string) {
  const maps = [{ name: '', values: Uint32Array.from(verticesOf(PIAL), idAt) }];
  return { kind: 'labels', maps, table: mergeLabels(EMPTY_TABLE, labels), side };
}

async function run(verb: string, inputs: object, parameters = {}) {
  const operation = operationById(`surface.${verb}`);
  const settings = checkParameters(operation, parameters);
  const { outputs, report } = await operation.run({ ...SHELL, ...inputs }, settings, contextWith());
  const out = outputs.out as Content | VertexData[];
  return { ...(Array.isArray(out) ? out[0] : out.value), warnings: report.warnings };
}

const fromVolume = (volume: object, parameters = {}, more = {}) =>
  run('from-volume', { volume: named('v.nii', volume), ...more }, parameters);
const toVolume = (data: object, parameters = {}, more = {}) =>
  run('to-volume', { data: [named('a.gii', data)], like: LIKE, ...more }, parameters);
const largest = (values: number[]) => Math.max(...values.map(Math.abs));

test('on any grid, a vertex gets the value at the centroid of its column', async () => {
  // Of a cone's frustum: 3/4 (R⁴ - r⁴) / (R³ - r³).
  const centroids = verticesOf(ballMesh(() => (0.75 * (625 - 81)) / (125 - 27), 16));
  const property = fc.asyncProperty(anyGrid(24, 26), async (grid) => {
    const { maps } = await fromVolume(volumeOf(spaceOf(grid), ramp));
    const errors = centroids.map((point, v) => maps[0].values[v] - ramp(point));
    expect(largest(errors)).toBeLessThan(0.55);
    // The slope shows the depth: an unweighted mean would be 4% less steep.
    const steep = centroids.map((point) => ramp(point) - 20);
    const dot = (a: number[]) => a.reduce((sum, value, v) => sum + value * steep[v], 0);
    expect(Math.abs(dot(errors) / dot(steep))).toBeLessThan(0.015);
  });
  await fc.assert(property, { numRuns: 10 });
});

test('on any grid, just the shell is filled, with the value of its direction', async () => {
  const data = vertexValues('', Float32Array.from(verticesOf(PIAL), ramp));
  const property = fc.asyncProperty(anyGrid(10, 26), async (grid) => {
    const filled = await toVolume(data, {}, { like: named('like.nii', spaceOf(grid)) });
    const wrong = centresOf(grid).filter((point, at) => {
      const mm = Math.hypot(...point);
      if (mm < 2.97 || mm > 5) return filled.data[at] !== 0;
      const expected = ramp(point.map((c) => (5 * c) / mm));
      return mm > 3 && mm < 4.96 && !(Math.abs(filled.data[at] - expected) < 0.15);
    });
    expect(wrong).toEqual([]);
  });
  await fc.assert(property, { numRuns: 10 });
});

test('labels take the mode, in which unlabelled voxels do not vote', async () => {
  // By volume, 3 to 4 mm is 38% of the shell and 4.5 to 5 mm is 35%.
  const grid = cube(44, 0.25);
  const shells = (...ids: number[]) => {
    const idAt = (mm: number) => ids[mm < 4 ? 0 : mm < 4.5 ? 1 : 2];
    return {
      ...atlasOf(grid, [1]),
      ids: Uint32Array.from(centresOf(grid), (p) => idAt(Math.hypot(...p))),
    };
  };
  const found = async (atlas: object, parameters = {}) => [
    ...new Set((await fromVolume(atlas, parameters)).maps[0].values),
  ];
  expect(await found(shells(9, 70000, 70000))).toEqual([70000]);
  expect(await found(shells(9, 0, 0))).toEqual([9]);
  expect(await found(shells(9, 0, 0), { coverage: 0.6 })).toEqual([0]);
  expect(await found(shells(9, 5, 5), { toDepth: 0.4 })).toEqual([9]);
});

test('a mean leaves out missing voxels, and each volume of a series gives a map', async () => {
  const volume = volumeOf(spaceOf(GRID), (p) => (p[0] > 0 ? NaN : Math.hypot(...p) < 4 ? 0 : 2.5));
  const data = Float32Array.from([...volume.data, ...volume.data.map((value) => 2 * value)]);
  const series = { ...volume, data, header: { ...volume.header, extraDims: [2] } };
  const { maps } = await fromVolume(series, { skipZeros: true });
  expect(maps.map(({ values }) => new Set(values))).toEqual([
    new Set([2.5, NaN]),
    new Set([5, NaN]),
  ]);
  const back = await toVolume({ kind: 'values', maps });
  const frames = [0, 1].map((n) => new Set(back.data.slice(n * 24 ** 3, (n + 1) * 24 ** 3)));
  expect([back.header.extraDims, frames]).toEqual([[2], [new Set([0, 2.5]), new Set([0, 5])]]);
});

test('a margin widens the shell, and depths narrow it', async () => {
  const reach = async (parameters: object) => {
    const { ids } = await toVolume(
      labelled(() => 1),
      parameters,
    );
    const radii = centresOf(GRID).flatMap((p, at) => (ids[at] ? Math.hypot(...p) : []));
    return [Math.min(...radii), Math.max(...radii)];
  };
  expect(await reach({ margin: 0.5 })).toEqual([
    expect.closeTo(2.55, 0.8),
    expect.closeTo(5.45, 0.8),
  ]);
  expect(await reach({ fromDepth: 0.5 })).toEqual([
    expect.closeTo(4.05, 0.8),
    expect.closeTo(4.95, 0.8),
  ]);
});

test('through a warp, each voxel gets the label of the place that it comes from', async () => {
  const transform = wavyTransform();
  const [white, pial] = [5, 9].map((mm, n) => [
    named(
      `lh.${n}`,
      ballMesh(() => mm, 16),
    ),
  ]);
  const inputs = { white, pial, like: undefined, transform: named('warp', transform) };
  const { grid, ids } = await toVolume(
    labelled(([x]) => (x < 0 ? 1 : 2)),
    {},
    inputs,
  );
  expect(grid).toEqual(transform.fixed.grid);
  const pairs = centresOf(grid)
    .map(pointMapper(toMoving(transform)))
    .flatMap((p, at) => {
      const mm = Math.hypot(...p);
      if (Math.min(Math.abs(mm - 5), Math.abs(mm - 9), Math.abs(p[0]) / 4) < 0.2) return [];
      return `${mm < 5 || mm > 9 ? 0 : p[0] < 0 ? 1 : 2} ${ids[at]}`;
    });
  expect(new Set(pairs)).toEqual(new Set(['0 0', '1 1', '2 2']));
});

const shifted = (mm: number, x: number) =>
  globeMesh(16, (d) => [mm * d[0] + x, mm * d[1], mm * d[2]]);

test('data find their hemisphere, and an id with two names becomes two labels', async () => {
  const [white, pial] = [3, 5].map((mm, n) => [
    named(`lh.${n}`, shifted(mm, -6)),
    named(`rh.${n}`, shifted(mm, 6)),
  ]);
  const data = ['right', 'left'].map((side) =>
    named(
      side,
      labelled(
        (p) => (p[2] > 0 ? 1 : 2),
        [
          { id: 1, name: `${side} V1` },
          { id: 2, name: 'V2' },
        ],
        side,
      ),
    ),
  );
  const like = named('like.nii', spaceOf(cube(24, 1)));
  const { grid, ids, table, warnings } = await run('to-volume', { data, white, pial, like });
  const found = centresOf(grid).flatMap(([x], at) =>
    ids[at] ? `${Math.sign(x)} ${table.labels.find(({ id }) => id === ids[at]).name}` : [],
  );
  expect(new Set(found)).toEqual(new Set(['-1 left V1', '1 right V1', '-1 V2', '1 V2']));
  expect(warnings).toEqual([expect.stringContaining('1 becomes 3')]);
});

test.each([
  [
    { data: [named('a.gii', vertexValues('', new Float32Array(7)))] },
    /a.gii.* 7 values.* 1,026 vertices/,
  ],
  [
    {
      pial: [
        named(
          'lh.pial',
          ballMesh(() => 5, 2),
        ),
      ],
    },
    /18 vertices.* 1,026 vertices/,
  ],
  [{ pial: [named('rh.pial', PIAL)] }, /right hemisphere.* left/],
  [
    { pial: [named('lh.pial', { ...PIAL, triangles: PIAL.triangles.map((v) => (v + 1) % 1026) })] },
    /not joined/,
  ],
  [
    {
      data: [
        named(
          'a.gii',
          labelled(() => 1, [], 'right'),
        ),
      ],
    },
    /right hemisphere, but/,
  ],
  [{ pial: [] }, /1 white and 0 pial/],
  [{ like: undefined }, /no grid/],
  [{ like: named('tiny.nii', spaceOf(cube(2, 1))) }, /tiny.nii: None of its voxels/],
])('inputs that do not fit are refused: %#', async (inputs, message) => {
  await expect(
    toVolume(
      labelled(() => 1),
      {},
      inputs,
    ),
  ).rejects.toThrow(message);
});

test('surfaces that leave the grid are told of', async () => {
  const volume = volumeOf(spaceOf({ ...GRID, dims: [12, 24, 24] }), ramp);
  expect((await fromVolume(volume)).warnings).toEqual([
    expect.stringMatching(/4\d% of its vertices lie outside/),
  ]);
});

test('the commands take both hemispheres at a level to the surfaces and back', async () => {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  const grid = cube(24, 1);
  const ids = centresOf(grid).map(([x, , z]) => (x < 0 ? 2 : 5) + (z > 0 ? 1 : 0));
  const parts = [2, 3, 5, 6].map((id) => ({ id, level: 2, parent: id < 4 ? 1 : 4 }));
  await writeAtlas(
    at('a.nii'),
    atlasOf(grid, ids, [{ id: 1, name: 'west' }, { id: 4, name: 'east' }, ...parts]),
    true,
  );
  const flags: string[] = [];
  for (const [side, x] of [
    ['rh', 6],
    ['lh', -6],
  ] as const) {
    for (const [state, mm] of [
      ['white', 3],
      ['pial', 5],
    ] as const) {
      await writeMesh(at(`${side}.${state}`), shifted(mm, x));
      flags.push(`--${state}`, at(`${side}.${state}`));
    }
  }
  const { written } = earbarJson(
    'surface',
    'from-volume',
    at('a.nii'),
    '--level',
    '1',
    ...flags,
    '-o',
    at('a.annot'),
  );
  expect(written).toEqual([at('rh.a.annot'), at('lh.a.annot')]);
  earbarJson(
    'surface',
    'to-volume',
    ...written,
    ...flags,
    '--like',
    at('a.nii'),
    '-o',
    at('b.nii'),
  );
  const { atlas } = await readAtlas(at('b.nii'));
  const expected = centresOf(grid).map(([x, y, z]) => {
    const mm = Math.hypot(Math.abs(x) - 6, y, z);
    return mm < 3 || mm > 5 ? 0 : x < 0 ? 1 : 4;
  });
  expect([...atlas.ids]).toEqual(expected);
  expect(atlas.table.labels).toMatchObject([{ name: 'west' }, { name: 'east' }]);
});

test("a project's layer goes to its surface, and back as a layer of labels", async () => {
  const { at, mesh, open, run, state } = newSession();
  const grid = cube(20, 2);
  const ids = centresOf(grid).map(([, y]) => (y < 0 ? 3 : 8));
  await writeAtlas(at('a.nii'), atlasOf(grid, ids, [{ id: 8, name: 'front' }]), true);
  const shapes = [
    ['white', 3],
    ['pial', 6],
  ] as const;
  const files = shapes.map(([name, mm]) => mesh(`${name}.gii`, hemisphere(name, 'left', mm)));
  const { layers, surfaces } = await open([at('a.nii'), ...(await Promise.all(files))]);
  const [white, pial] = surfaces[0].shapes.map(({ id }) => [id]);
  await run('surface.from-volume', { volume: [layers[0].id], white, pial });
  const [overlay] = state().surfaces[0].overlays;
  await run('surface.to-volume', { data: [overlay.id], like: [layers[0].id], white, pial });
  const labels = { kind: 'labels', table: { labels: [{ id: 3 }, { name: 'front' }] } };
  expect([overlay, ...state().layers]).toMatchObject([labels, labels, labels]);
});

test.skipIf(!hasWorkbench)("means agree with Workbench's thin columns", async () => {
  const [image, white, pial, out] = ['a.nii', 'w.surf.gii', 'p.surf.gii', 'a.func.gii'].map(
    (
      (folder) => (name: string) =>
        join(folder, name)
    )(scratch()),
  );
  const volume = volumeOf(
    spaceOf(GRID),
    ([x, y, z]) => Math.sin(x) + Math.cos(2 * y) + (z * z) / 10,
  );
  await writeVolume(image, volume);
  await writeMesh(white, corticalMesh(WHITE, 'white', 'left'));
  await writeMesh(pial, corticalMesh(PIAL, 'pial', 'left'));
  printed(
    'wb_command',
    '-volume-to-surface-mapping',
    image,
    white,
    out,
    '-ribbon-constrained',
    white,
    pial,
    '-thin-columns',
    '-voxel-subdiv',
    '2',
  );
  const [theirs, ours] = [await readVertexData(ANY_FILE, out), await fromVolume(volume)].map(
    ({ maps }) => [...maps[0].values],
  );
  expect(meanOf(ours.map((value, v) => Math.abs(value - theirs[v])))).toBeLessThan(0.08);
});

test('a border is a closed line of the right length on any shape', () => {
  const borders = bordersOf(
    PIAL.triangles,
    verticesOf(PIAL).map(([, , z]) => (z > 0.01 ? 3 : 0)),
  );
  for (const [{ points }, mm] of [
    [WHITE, 3],
    [PIAL, 5],
  ] as const) {
    const ends = verticesOf({ ...PIAL, points: placeBorders(borders, points) });
    const length = ends.reduce((sum, end, n) => sum + distance(end, ends[n ^ 1]) / 2, 0);
    expect(length / (2 * Math.PI * mm)).toBeCloseTo(1, 1.8);
    expect(new Set(ends.map(String)).size).toBe(ends.length / 2);
  }
});

test('three labels meet in the centre of a triangle', () => {
  const borders = bordersOf(Uint32Array.of(0, 1, 2), [7, 8, 9]);
  const ends = placeBorders(borders, Float32Array.of(0, 0, 0, 6, 0, 0, 0, 6, 0));
  expect([...ends]).toEqual([3, 0, 0, 2, 2, 0, 3, 3, 0, 2, 2, 0, 0, 3, 0, 2, 2, 0]);
  expect([...borders.labels]).toEqual([7, 8, 8, 9, 9, 7]);
});
