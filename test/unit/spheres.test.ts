import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { carry } from '../../core/flattening/carrying.ts';
import { unitGlobe } from '../../core/flattening/globe.ts';
import { distance, perAxis, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { faceNormal } from '../../core/mesh/measures.ts';
import { statedSide, statedState } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { vertexValues, type VertexLabels } from '../../core/mesh/vertex-data.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { sphereOf } from '../../main/spheres/sphere.ts';
import { foldsAt, hemisphere, mirrorOf, moved, onHemisphere } from '../support/hemispheres.ts';
import { rewind, workshop } from '../support/hemispheres.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';
import { ballMesh, correlation, globeMesh, meanOf, verticesOf } from '../support/sheets.ts';
import { hasGiftiTool, hasWorkbench, printed } from '../support/surface-peers.ts';

const unit = (at: number[]) => perAxis((a) => at[a] / Math.hypot(...at));
const ball = (divisions: number) => ballMesh(() => 100, divisions);
const turn = (turnDegrees: Vec3) => (at: Vec3) =>
  transformPoint(poseFrom({ turnDegrees, shiftMm: [0, 0, 0] }, [0, 0, 0]), at);
const bend = ([x, y, z]: Vec3) =>
  unit([x + 0.12 * Math.sin(3 * y), y + 0.12 * Math.sin(2 * z + 1), z + 0.12 * x * y]);
const valuesOn = (mesh: Mesh, value: (direction: Vec3) => number) =>
  vertexValues(
    '',
    Float32Array.from(verticesOf(mesh), (at) => value(unit(at))),
  );
const octantOf = ([x, y, z]: Vec3) => 1 + +(x > 0.1) + 10 * +(y > 0.2) + 70000 * +(z > -0.1);

function labelsOn(directions: Vec3[], side?): VertexLabels {
  const values = Uint32Array.from(directions, octantOf);
  const labels = [...new Set(values)].map((id) => {
    return { id, name: `area ${id}`, abbreviation: '', colour: '#204060', parent: 0, level: 1 };
  });
  return { kind: 'labels', side, table: { levels: 1, labels }, maps: [{ name: 'areas', values }] };
}

function foldsIn(sphere: Mesh) {
  const places = verticesOf(sphere);
  const outward = (at: number) =>
    faceNormal(sphere, at).reduce((sum, n, c) => sum + n * places[sphere.triangles[at]][c], 0);
  return sphere.triangles.filter((_, at) => at % 3 === 0 && !(outward(at) > 0)).length;
}

test('a ball maps to itself, however unevenly it is meshed', () => {
  const uneven = globeMesh(12, (d) => perAxis((a) => 20 * unit([d[0] + 0.5, d[1], d[2]])[a]));
  const sphere = verticesOf(
    sphereOf(
      moved(uneven, ([x, y, z]) => [x + 9, y, z]),
      () => undefined,
    ),
  );
  const gaps = verticesOf(uneven).map((at, n) => distance(unit(at), unit(sphere[n])));
  expect(Math.max(...gaps)).toBeLessThan(0.03);
});

test('any lumpy shape, wound either way, gives a sphere with no fold that faces as it does', async () => {
  const size = fc.integer({ min: 5, max: 40 });
  const sizes = fc.tuple(size, size, size);
  const property = fc.property(sizes, fc.nat(4), fc.boolean(), (mm, depth, isInward) => {
    const shape = globeMesh(8, (d) =>
      perAxis((a) => mm[a] * d[a] * (1 + 0.1 * depth * foldsAt(d))),
    );
    const triangles = isInward ? rewind(shape.triangles) : shape.triangles;
    const sphere = sphereOf({ ...shape, triangles }, () => undefined);
    expect(foldsIn(sphere)).toBe(0);
    for (const at of verticesOf(sphere)) expect(Math.hypot(...at)).toBeCloseTo(100, 3);
    expect(correlation(sphere.points, shape.points)).toBeGreaterThan(0.6);
  });
  await fc.assert(property, { numRuns: 10 });
});

test('an open surface and a ring are refused', () => {
  const open = { ...ball(4), triangles: ball(4).triangles.slice(3) };
  expect(() => sphereOf(open, () => undefined)).toThrow(/It is open/);
  const at = (u: number, v: number) => (u % 5) + 5 * (v % 5);
  const cells = [...Array(25).keys()].map((n) => [n % 5, Math.floor(n / 5)]);
  const points = cells.flatMap(([u, v]) => {
    const radius = 5 + Math.cos(1.25 * v);
    return [radius * Math.cos(1.25 * u), radius * Math.sin(1.25 * u), Math.sin(1.25 * v)];
  });
  const triangles = cells.flatMap(([u, v]) => {
    return [at(u, v), at(u + 1, v), at(u + 1, v + 1), at(u, v), at(u + 1, v + 1), at(u, v + 1)];
  });
  const ring = { points: Float32Array.from(points), triangles: Uint32Array.from(triangles) };
  expect(() => sphereOf(ring, () => undefined)).toThrow(/Euler number is 0/);
});

test('a known warp after a large turn is found', async () => {
  const { run, putMesh, putData, mesh } = workshop(scratch());
  const truth = (direction: Vec3) => bend(turn([100, -40, 150])(direction));
  await putMesh(
    'm.gii',
    moved(ball(20), ([x, y, z]) => [x / 2 + 5, y / 2, z / 2]),
    'sphere',
    'left',
  );
  await putMesh('f.gii', ball(23), 'sphere', 'left');
  await putData(
    'md.gii',
    valuesOn(ball(20), (d) => 3 * foldsAt(truth(d)) + 7),
  );
  await putData('fd.gii', valuesOn(ball(23), foldsAt));
  const inputs = { moving: 'm.gii', fixed: 'f.gii', movingDepth: 'md.gii', fixedDepth: 'fd.gii' };
  const errorAfter = async (parameters) => {
    expect((await run('register', inputs, 'out.gii', parameters)).failure).toBeUndefined();
    const out = await mesh('out.gii');
    expect([foldsIn(out), statedSide(out), statedState(out)]).toEqual([0, 'left', 'sphere']);
    const found = verticesOf(out);
    return meanOf(verticesOf(ball(20)).map((at, n) => distance(truth(unit(at)), unit(found[n]))));
  };
  const [turned, warped] = [await errorAfter({ rigid: true }), await errorAfter({})];
  expect(turned).toBeLessThan(0.12);
  expect(warped).toBeLessThan(turned / 2);

  await putData(
    'md.gii',
    valuesOn(ball(20), ([x, y, z]) => Math.sin(25 * x * y + 14 * z)),
  );
  expect((await run('register', inputs, 'out.gii')).failure).toMatch(/folds do not match/);
  await putData(
    'md.gii',
    valuesOn(ball(20), () => 2),
  );
  await expect(run('register', inputs, 'out.gii')).rejects.toThrow(/md.gii: Its values are all/);
  const bare = { moving: 'm.gii', fixed: 'f.gii' };
  await expect(run('register', bare, 'out.gii')).rejects.toThrow(/depth is not given/);
});

test('values are interpolated, and missing ones neither spread nor shrink', () => {
  const [from, to] = [ball(20), moved(ball(13), turn([20, 30, 40]))];
  const height = ([x, , z]: Vec3) => (x > 0.5 ? NaN : z);
  const [{ values }] = carry(valuesOn(from, height), unitGlobe(from), unitGlobe(to)).maps;
  verticesOf(to).forEach(([x, , z], n) => {
    if (x < 40) expect(values[n]).toBeCloseTo(z / 100, 2);
    if (x > 55) expect(values[n]).toBeNaN();
  });
  const [same] = carry(valuesOn(from, height), unitGlobe(from), unitGlobe(from)).maps;
  expect(same.values.filter(Number.isNaN).length).toBe(
    verticesOf(from).filter(([x]) => x > 50).length,
  );
});

test.skipIf(!hasWorkbench || !hasGiftiTool)(
  'Workbench carries alike between our spheres',
  async () => {
    const { run, path, putMesh, putData, data } = workshop(scratch());
    await putMesh('a.gii', hemisphere(20), 'mid', 'left');
    await run('sphere', { surface: 'a.gii' }, 'a.surf.gii');
    await putMesh('b.surf.gii', ball(17), 'sphere', 'left');
    await putData('in.func.gii', valuesOn(ball(20), foldsAt));
    await putData('in.label.gii', labelsOn(verticesOf(ball(20)).map(unit)));
    for (const [kind, command] of [
      ['func', '-metric-resample'],
      ['label', '-label-resample'],
    ]) {
      const [given, ours, theirs] = ['in', 'out', 'wb'].map((name) => path(`${name}.${kind}.gii`));
      const [from, to] = [path('a.surf.gii'), path('b.surf.gii')];
      const { report } = await run('carry', { data: given, from, to }, ours);
      expect(report.warnings.join()).toMatch(/Neither sphere has been through/);
      printed('wb_command', command, given, from, to, 'BARYCENTRIC', theirs);
      const [a, b] = [(await data(ours)).maps[0].values, (await data(theirs)).maps[0].values];
      expect([...a].filter((value, n) => Math.abs(value - b[n]) > 0.01).length).toBeLessThan(3);
      expect(printed('wb_command', '-file-information', ours)).toMatch(/CortexLeft/);
      for (const file of [from, ours])
        expect(printed('gifti_tool', '-infile', file, '-gifti_test')).toMatch(/is VALID\s*$/);
    }
  },
);

test('labels cross to the other side only by --mirror, in one command or in two', async () => {
  const { run, putMesh, putData, data } = workshop(scratch());
  const slide = (d: Vec3) => bend(turn([50, 0, 70])(d));
  const other = globeMesh(18, (d) => turn([15, 0, 0])(onHemisphere(slide(d))));
  await putMesh('a.gii', hemisphere(20), 'mid', 'left');
  await putMesh('b.gii', mirrorOf(other), 'mid', 'right');
  await putData('in.gii', labelsOn(verticesOf(ball(20)).map(unit), 'left'));
  const [folded, mirror] = [{ data: 'in.gii', from: 'a.gii', to: 'b.gii' }, { mirror: true }];
  const pair = { moving: 'a.gii', fixed: 'b.gii' };
  await expect(run('carry', folded, 'o.gii')).rejects.toThrow(/left.*right.*--mirror/);
  await expect(run('register', pair, 'o.gii')).rejects.toThrow(/left.*right.*--mirror/);
  await putMesh('c.gii', mirrorOf(hemisphere(20)), 'mid', 'right');
  await expect(run('carry', { ...folded, from: 'c.gii' }, 'o.gii')).rejects.toThrow(/of a left/);

  await run('carry', folded, 'one.gii', mirror);
  await run('register', pair, 'm.gii', mirror, { fixedSphere: 'f.gii' });
  const spheres = { data: 'in.gii', from: 'm.gii', to: 'f.gii' };
  expect((await run('carry', spheres, 'two.gii')).report.warnings).toEqual([]);
  await expect(run('carry', spheres, 'o.gii', mirror)).rejects.toThrow(/Leave out --mirror/);
  await expect(run('carry', { ...spheres, to: 'b.gii' }, 'o.gii')).rejects.toThrow(/is a sphere/);
  const truth = verticesOf(ball(18)).map((at) => octantOf(slide(unit(at))));
  for (const name of ['one.gii', 'two.gii']) {
    const { maps, side, table } = (await data(name)) as VertexLabels;
    expect(meanOf(truth.map((id, n) => +(maps[0].values[n] === id)))).toBeGreaterThan(0.93);
    expect([side, table.labels.find(({ id }) => id === 70012)?.name]).toEqual([
      'right',
      'area 70012',
    ]);
  }
});

test('in a project, each result joins the surface that it belongs to', async () => {
  const session = newSession();
  await session.open([
    await session.mesh('lh.mid.surf.gii', hemisphere(10)),
    await session.mesh('rh.mid.surf.gii', mirrorOf(hemisphere(12))),
    await session.overlay('areas.label.gii', labelsOn(verticesOf(ball(10)).map(unit), 'left')),
  ]);
  const sides = () =>
    ['left', 'right'].map((s) => session.state().surfaces.find(({ side }) => side === s));
  const [left, right] = sides().map(({ shapes }) => [shapes[0].id]);
  const data = [sides()[0].overlays[0].id];
  const [cuts, extras] = [{ cutVertices: [[0, 5]] }, ['distortion']];
  await session.run('surface.flatten', { surface: right }, cuts, { extras });
  await session.run('surface.register', { moving: left, fixed: right }, { mirror: true });
  await session.run('surface.carry', { data, from: left, to: right }, { mirror: true });
  const held = sides().map(({ shapes, overlays }) => [
    ...shapes.map(({ state }) => state),
    ...overlays.map(({ kind }) => kind),
  ]);
  expect(held).toEqual([
    ['mid', 'sphere', 'labels'],
    ['mid', 'flat', 'values', 'labels'],
  ]);
});
