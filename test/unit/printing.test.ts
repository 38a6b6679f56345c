import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distance, type Vec3 } from '../../core/geometry/affine.ts';
import { stepped, unit } from '../../core/geometry/vectors.ts';
import { joined } from '../../core/mesh/joining.ts';
import { solidMeasures } from '../../core/mesh/measures.ts';
import { ellipsoidMesh, ringAround, rodMesh, tubeMesh } from '../../core/mesh/shapes.ts';
import { chamberOf } from '../../core/planning/hardware/chamber.ts';
import { skullPatch, skullSolid } from '../../core/planning/hardware/solids.ts';
import { chamberSchema } from '../../core/planning/plan.ts';
import { writeMesh } from '../../main/files/meshes.ts';
import { rewind } from '../support/hemispheres.ts';
import { phantomHead, phantomSkull, SKULL } from '../support/plans.ts';
import { scratch } from '../support/scratch.ts';
import { globeMesh, verticesOf } from '../support/sheets.ts';
import { ballMm3, soundVolumeMm3 } from '../support/solids.ts';
import { hasAdmesh, printed } from '../support/surface-peers.ts';

const ball = (centreMm: Vec3, radiusMm: number, divisions = 16) =>
  globeMesh(divisions, (way) => stepped(centreMm, way, radiusMm));
const insideOut = ({ points, triangles }) => ({ points, triangles: rewind(triangles) });

/** What two balls share whose centres lie `d` apart. */
const lensMm3 = (a: number, b: number, d: number) =>
  (Math.PI * (a + b - d) ** 2 * (d * d + 2 * d * (a + b) - 3 * (a - b) ** 2)) / (12 * d);

const skull = phantomSkull(undefined, 48);
const ON_SKULL = stepped(SKULL.centreMm, unit([-1, 2, 4]), SKULL.outerMm);

describe('shapes', () => {
  test('a rod is a cylinder between its ends, and nothing without length', () => {
    const rod = rodMesh([1, 2, 3], [4, 6, 15], 0.5);
    expect(soundVolumeMm3(rod) / (Math.PI * 0.25 * 13)).toBeCloseTo(0.99, 2);
    expect(distance(solidMeasures(rod).centreMm, [2.5, 4, 9])).toBeLessThan(1e-4);
    expect(rodMesh([1, 2, 3], [1, 2, 3], 1).triangles).toHaveLength(0);
  });

  test.each([true, false])(
    "a tube that winds in space has Pappus's volume; closed: %s",
    (closed) => {
      const path = ringAround([0, 0, 0], [10, 0, 0], [0, 10, 0], 90).map(([x, y]): Vec3 => [
        x,
        y,
        (x * y) / 12 + (x * x * x) / 300,
      ]);
      const legs = path.map((at, n) => distance(at, path[(n + 1) % 90])).slice(0, closed ? 90 : 89);
      const volumeMm3 = soundVolumeMm3(tubeMesh([path[0], ...path], 1, closed));
      expect(volumeMm3 / (Math.PI * legs.reduce((a, b) => a + b))).toBeCloseTo(0.99, 2);
    },
  );

  test.each([2, -2])('an ellipsoid looks outwards with a last axis of %d', (z) => {
    const mesh = ellipsoidMesh(
      [5, 6, 7],
      [
        [3, 4, 0],
        [-0.8, 0.6, 0],
        [0, 0, z],
      ],
    );
    expect(soundVolumeMm3(mesh) / (10 * ballMm3(1))).toBeCloseTo(0.993, 2);
    expect(Math.min(...verticesOf(mesh).map((at) => distance(at, [8, 10, 7])))).toBeLessThan(1e-5);
  });
});

describe('the skull as a solid', () => {
  test('two surfaces give the shell between them, however they are wound', () => {
    for (const each of [skull, { ...skull, outer: insideOut(skull.outer) }])
      expect(soundVolumeMm3(skullSolid(each), 2) / (ballMm3(30) - ballMm3(28))).toBeCloseTo(1, 2);
  });

  test('crumbs and bubbles go, and a loose jaw stays', () => {
    const [cranium, jaw] = [ball([0, 0, 0], 10), ball([0, 20, 0], 5)];
    const whole = joined([ball([20, 0, 0], 1), cranium, insideOut(ball([3, 0, 0], 2)), jaw]);
    const { points, triangles } = joined([cranium, jaw]);
    expect(skullSolid({ ...skull, whole })).toEqual({ points, triangles });
  });

  test('where the inner surface passes through the outer, the solid has an opening', () => {
    const solid = skullSolid({ ...skull, outer: ball([0, 0, 0], 7), inner: ball([0, 0, -3], 5) });
    expect(soundVolumeMm3(solid) / (ballMm3(7) - lensMm3(7, 5, 3)) - 1).toBeCloseTo(0, 1.7);
  });

  test('a patch is the bone within its ball', () => {
    const patch = skullPatch(skull, ON_SKULL, 7);
    expect(soundVolumeMm3(patch) / (lensMm3(30, 7, 30) - lensMm3(28, 7, 30))).toBeCloseTo(1, 2);
    const offMm = verticesOf(patch).map((at) => {
      const radiusMm = distance(at, SKULL.centreMm);
      return Math.abs(Math.max(radiusMm - 30, 28 - radiusMm, distance(at, ON_SKULL) - 7));
    });
    expect(offMm.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.03);
  });

  test('what gives no solid is refused', () => {
    expect(() => skullPatch(skull, SKULL.centreMm, 10)).toThrow('No bone lies within 10 mm');
    expect(() => skullPatch(skull, [500, 0, 0], 10)).toThrow('No bone lies within 10 mm');
    expect(() => skullPatch(skull, ON_SKULL, 0)).toThrow('radius is 0 mm');
    const outer = { ...skull.outer, triangles: skull.outer.triangles.slice(3) };
    expect(() => skullSolid({ ...skull, outer })).toThrow('open');
  });
});

test.skipIf(!hasAdmesh)(
  'admesh finds nothing to repair in a skull, a patch or a chamber',
  async () => {
    const { plan, anatomy } = phantomHead();
    const { mesh } = chamberOf(plan, anatomy, chamberSchema.parse({ trajectory: 't1' }));
    const path = join(scratch(), 'part.stl');
    for (const part of [skullSolid(skull), skullPatch(skull, ON_SKULL, 4), mesh]) {
      await writeMesh(path, part);
      const report = printed('admesh', path);
      expect(report).toMatch(/Total disconnected facets +: +0 +0\n/);
      expect(report.match(/^(Degenerate|Edges|Facets [a-z]+ +:|Backwards).* 0$/gm)).toHaveLength(6);
      const volumeMm3 = Number(/Volume +: +(\S+)/.exec(report)![1]);
      expect(volumeMm3 / solidMeasures(part).volumeMm3).toBeCloseTo(1, 3);
    }
  },
);
