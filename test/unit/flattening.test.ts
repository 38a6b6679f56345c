import { writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { distortionOf } from '../../core/flattening/distortion.ts';
import { flatMap } from '../../core/flattening/flat-map.ts';
import { joinVertices } from '../../core/flattening/paths.ts';
import { distance, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { areaMm2, faceNormal } from '../../core/mesh/measures.ts';
import { statedSide, statedState } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { eulerNumber, rimsOf } from '../../core/mesh/topology.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { nearest } from '../../core/mesh/vertices.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { sphereOf } from '../../main/spheres/sphere.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { hemisphere, mirrorOf, moved, rewind, workshop } from '../support/hemispheres.ts';
import { yerkesSurface } from '../support/hemispheres.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { correlation, globeMesh, verticesOf } from '../support/sheets.ts';
import { hasGiftiTool, hasWorkbench, printed } from '../support/surface-peers.ts';

const LEFT = hemisphere();
const PLACES = verticesOf(LEFT);
const vertexAt = (mm: Vec3) => nearest(LEFT.points, mm)[0];
const isWall = ([x, y, z]: Vec3) => x > -3 && Math.hypot(y - 10, z - 15) < 11;
const flatten = (mesh: Mesh, plan = {}) =>
  flatMap(mesh, { side: 'left', cuts: [], withUsualCuts: true, ...plan }, () => undefined);
const facesUp = (map: Mesh) => map.triangles.every((_, n) => n % 3 || faceNormal(map, n)[2] > 0);

function sheet(columns: number, rows: number, place: (u: number, v: number) => Vec3): Mesh {
  const [points, triangles]: number[][] = [[], []];
  for (let n = 0; n < columns * rows; n++) {
    const [u, v] = [n % columns, Math.floor(n / columns)];
    points.push(...place(u, v));
    if (u && v) triangles.push(n, n - 1, n - columns - 1, n, n - columns - 1, n - columns);
  }
  return { points: Float32Array.from(points), triangles: Uint32Array.from(triangles) };
}

/** The most triangles that lie over any triangle's centre. */
function layersOf(map: Mesh) {
  const p = verticesOf(map);
  const faces = Array.from({ length: map.triangles.length / 3 }, (_, t) =>
    Array.from(map.triangles.subarray(3 * t, 3 * t + 3), (vertex) => p[vertex]),
  );
  const isLeft = (a, b, x, y) => (b[0] - a[0]) * (y - a[1]) > (b[1] - a[1]) * (x - a[0]);
  const counts = faces.map((face) => {
    const [x, y] = [0, 1].map((c) => (face[0][c] + face[1][c] + face[2][c]) / 3);
    return faces.filter((f) => f.every((a, n) => isLeft(a, f[(n + 1) % 3], x, y))).length;
  });
  return Math.max(...counts);
}

test('a rolled sheet is unrolled with all its distances', () => {
  const roll = sheet(30, 20, (u, v) => [-8 * Math.cos(u / 8), v, 8 * Math.sin(u / 8)]);
  const flat = verticesOf(flatten(roll, { withUsualCuts: false }));
  expect(distance(flat[0], flat[29]) / 29).toBeCloseTo(1, 1.7);
  expect(distance(flat[0], flat[599]) / Math.hypot(29, 19)).toBeCloseTo(1, 1.7);
});

test('a ramp that winds more than once does not come to lie on itself', () => {
  const ramp = sheet(60, 6, (u, v) => [
    u / 20,
    (9 + v) * Math.cos(u / 8),
    (9 + v) * Math.sin(u / 8),
  ]);
  const map = flatten(ramp, { withUsualCuts: false });
  expect([layersOf(map), facesUp(map), map.triangles.length]).toEqual([1, true, 59 * 5 * 6]);
});

test.each([
  ['left', LEFT, -1],
  ['right', mirrorOf(LEFT), 1],
  ['left', { ...LEFT, triangles: rewind(LEFT.triangles) }, -1],
])('a %s map looks like its lateral view', (side, mesh, frontwards) => {
  const map = flatten(mesh, { side });
  const lateral = [...PLACES.keys()].filter((vertex) => PLACES[vertex][0] < -14);
  const along = ({ points }: Mesh, c: number) => lateral.map((vertex) => points[3 * vertex + c]);
  expect(frontwards * correlation(along(map, 0), along(mesh, 1))).toBeGreaterThan(0.95);
  expect(correlation(along(map, 1), along(mesh, 2))).toBeGreaterThan(0.85);
  expect(verticesOf(map).map(([, , z]) => z)).toEqual(PLACES.map(() => 0));
  expect(facesUp(map)).toBe(true);
  expect(areaMm2(map) / areaMm2({ ...mesh, triangles: map.triangles })).toBeCloseTo(1, 4);
});

test('a tilt, a shift and a scale leave the estimated wall and the map in place', async () => {
  const level = flatten(LEFT);
  const angle = fc.integer({ min: -15, max: 15 });
  const property = fc.property(fc.tuple(angle, angle, angle), (turnDegrees) => {
    const pose = poseFrom({ turnDegrees, shiftMm: [40, -7, 12] }, [0, 0, 0]);
    const map = flatten(moved(LEFT, (at) => transformPoint(pose, at).map((mm) => 0.8 * mm)));
    expect(Math.abs(map.wallMm2 / 0.64 / level.wallMm2 - 1)).toBeLessThan(0.15);
    expect(correlation(map.points, level.points)).toBeGreaterThan(0.93);
  });
  await fc.assert(property, { numRuns: 3 });
});

test('any cuts and holes leave one disc with no flipped triangle', async () => {
  const coarse = hemisphere(8);
  const wall = Uint8Array.from(verticesOf(coarse), (at) => +isWall(at));
  const vertex = fc.nat(wall.length - 1);
  const cuts = fc.array(fc.array(vertex, { minLength: 1, maxLength: 4 }), { maxLength: 3 });
  const property = fc.property(cuts, fc.array(fc.nat(511), { maxLength: 3 }), (cuts, holes) => {
    const triangles = coarse.triangles.filter((_, n) => !holes.includes(Math.floor(n / 3)));
    const map = flatten({ ...coarse, triangles }, { wall, cuts, withUsualCuts: false });
    expect([eulerNumber(map), rimsOf(map).length, facesUp(map)]).toEqual([1, 1, true]);
    expect(layersOf(map)).toBe(1);
  });
  await fc.assert(property, { numRuns: 12 });
});

test.skipIf(!hasOracle)("clicked vertices are joined by SciPy's shortest paths", () => {
  const stops = [3, 700, 250];
  const line = joinVertices(LEFT, stops);
  const mm = line.slice(1).reduce((sum, to, n) => sum + distance(PLACES[line[n]], PLACES[to]), 0);
  const code = `from scipy.sparse import coo_matrix, csgraph
p, t = np.array(args['p']), np.reshape(args['t'], (-1, 3))
a, b = t.ravel(), np.roll(t, 1, 1).ravel()
d = csgraph.dijkstra(coo_matrix((np.linalg.norm(p[a] - p[b], axis=1), (a, b))), indices=700)
result = d[3] + d[250]`;
  expect(mm).toBeCloseTo(python(code, { p: PLACES, t: [...LEFT.triangles] }), 3);
  expect(line.filter((vertex) => stops.includes(vertex))).toEqual(stops);
});

test('a mask, its inverse and a parcellation give the same wall, whatever their specks', async () => {
  const { run, putMesh, putData, mesh } = workshop(scratch());
  await putMesh('a.gii', LEFT, 'mid', 'left');
  const mask = Float32Array.from(PLACES, (at) => +isWall(at));
  const speck = vertexAt([-30, 10, 15]);
  const label = (id, name) => ({
    id,
    name,
    abbreviation: '',
    colour: '#102030',
    parent: 0,
    level: 1,
  });
  const table = { levels: 1, labels: [label(1, 'V1'), label(2, 'L_Medial_Wall')] };
  const values = Uint32Array.from(mask, (each, n) => (n === speck ? 0 : 1 + each));
  await putData('wall.gii', vertexValues('', mask));
  await putData(
    'roi.gii',
    vertexValues(
      '',
      mask.map((each) => 1 - each),
    ),
  );
  await putData('areas.gii', { kind: 'labels', table, maps: [{ name: '', values }] });
  for (const given of [{ wall: 'wall.gii' }, { cortex: 'roi.gii' }, { wall: 'areas.gii' }]) {
    await run('flatten', { surface: 'a.gii', ...given }, 'out.gii', { usualCuts: 'never' });
    const used = new Set((await mesh('out.gii')).triangles);
    expect(Float32Array.from(PLACES, (_, n) => +!used.has(n))).toEqual(mask);
  }
});

test('a cut from a file or from vertex numbers opens along its line', async () => {
  const { path, putMesh, mesh } = workshop(scratch());
  await putMesh('a.gii', LEFT, 'mid', 'left');
  const stops = [vertexAt([-25, 5, 15]), vertexAt([-15, 20, 30])];
  writeFileSync(path('cut.csv'), ['x,y,z', ...stops.map((n) => PLACES[n].join())].join('\n'));
  const flat = ['surface', 'flatten', path('a.gii'), '-o'];
  earbarJson(...flat, path('1.gii'), '--cut', path('cut.csv'));
  earbarJson(...flat, path('2.gii'), '--cut-vertices', stops.join());
  const [map, same] = [await mesh('1.gii'), await mesh('2.gii')];
  expect(same.points).toEqual(map.points);
  expect(rimsOf(map)[0]).toEqual(expect.arrayContaining(joinVertices(LEFT, stops)));
  expect([statedSide(map), statedState(map)]).toEqual(['left', 'flat']);
  const { status, stderr } = earbar(...flat, path('3.gii'), '--cut-vertices', '0,1026');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/vertex 1026.*1,026 vertices/)]);
});

test('what cannot be flattened is refused with its cause', async () => {
  const { run, path, putMesh, putData } = workshop(scratch());
  const right = mirrorOf(LEFT);
  const both = {
    points: Float32Array.of(...LEFT.points, ...right.points),
    triangles: Uint32Array.of(...LEFT.triangles, ...right.triangles.map((n) => n + PLACES.length)),
  };
  await putMesh('a.gii', LEFT, 'mid', 'left');
  await putMesh('two.gii', both, 'mid', 'left');
  await putMesh('blown.gii', LEFT, 'inflated', 'left');
  await putMesh(
    'far.gii',
    moved(LEFT, ([x, y, z]) => [x + 90, y, z]),
  );
  await putData('short.gii', vertexValues('', new Float32Array(7)));
  await putData('empty.gii', vertexValues('', new Float32Array(1026)));
  await putData('other.gii', vertexValues('', new Float32Array(1026), 'right'));
  writeFileSync(path('cut.csv'), 'x,y,z\n25,5,15');
  for (const [inputs, message] of [
    [{ surface: 'two.gii' }, /several large pieces/],
    [{ surface: 'blown.gii' }, /is inflated/],
    [{ surface: 'far.gii' }, /--side left/],
    [{ wall: 'short.gii' }, /7 values.*1,026 vertices/],
    [{ wall: 'empty.gii' }, /No vertex is marked/],
    [{ cortex: 'empty.gii' }, /Nothing is left/],
    [{ wall: 'other.gii' }, /of a right hemisphere/],
    [{ cut: ['cut.csv'] }, /cut.csv: Point 1 lies 2\d/],
  ] as const) {
    await expect(run('flatten', { surface: 'a.gii', ...inputs }, 'o.gii')).rejects.toThrow(message);
  }
});

test.skipIf(!hasWorkbench || !hasGiftiTool)('Workbench finds the same distortion', async () => {
  const { run, path, putMesh, mesh, data } = workshop(scratch());
  await putMesh('a.gii', LEFT, 'mid', 'left');
  await run('flatten', { surface: 'a.gii' }, 'f.surf.gii', {}, { distortion: 'd.shape.gii' });
  await putMesh('cut.surf.gii', { ...LEFT, triangles: (await mesh('f.surf.gii')).triangles });
  const files = ['cut.surf.gii', 'f.surf.gii', 'wb.shape.gii'].map(path);
  for (const [n, flags] of [[], ['-edge-method']].entries()) {
    printed('wb_command', '-surface-distortion', ...files, ...flags);
    const theirs = (await data('wb.shape.gii')).maps[0].values;
    const ours = [...(await data('d.shape.gii')).maps[n].values];
    const gaps = ours.flatMap((value, v) =>
      Number.isNaN(value) ? [] : Math.abs(value - theirs[v]),
    );
    expect(gaps.length).toBeGreaterThan(800);
    expect(Math.max(...gaps)).toBeLessThan(1e-3);
  }
  expect(printed('wb_command', '-file-information', files[1])).toMatch(/CortexLeft[^]*Flat/);
  for (const name of ['f.surf.gii', 'd.shape.gii'])
    expect(printed('gifti_tool', '-infile', path(name), '-gifti_test')).toMatch(/is VALID\s*$/);
});

test.skipIf(!hasData)("Yerkes19's estimated wall is where it has no thickness", async () => {
  const { mesh } = workshop(scratch());
  const [white, pial] = [await mesh(yerkesSurface('white')), await mesh(yerkesSurface('pial'))];
  const map = flatten(white);
  const [used, outer] = [new Set(map.triangles), verticesOf(pial)];
  const thickness = verticesOf(white).map((at, n) => distance(at, outer[n]));
  const shareUsed = (is: (mm: number) => boolean) =>
    thickness.filter((mm, n) => is(mm) && used.has(n)).length / thickness.filter(is).length;
  expect(shareUsed((mm) => mm > 1)).toBeGreaterThan(0.97);
  expect(shareUsed((mm) => mm < 0.3)).toBeLessThan(0.15);
  expect(facesUp(map)).toBe(true);
});

test('a long stalk, which the first layout crushes, opens on the map and on the sphere', () => {
  const stalked = globeMesh(24, ([x, y, z]) => {
    const angle = Math.acos(Math.min(1, -x));
    const [radius, length] = [1.5 / Math.sin(angle || 1), 25 * (1 - angle / 0.7)];
    return angle < 0.7 ? [-15 - length, radius * y, radius * z] : [20 * x, 20 * y, 20 * z];
  });
  const wall = Uint8Array.from(verticesOf(stalked), ([x]) => +(x > 15));
  const stalk = verticesOf(stalked).flatMap(([x], vertex) => (x < -16 ? vertex : []));
  const map = flatten(stalked, { wall, withUsualCuts: false });
  for (const laid of [map, sphereOf(stalked, () => undefined)]) {
    const { area } = distortionOf(laid, stalked.points);
    expect(Math.min(...stalk.map((vertex) => area[vertex]))).toBeGreaterThan(-4);
  }
});
