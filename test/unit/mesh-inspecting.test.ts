import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distance, perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { angleDeg, dot, minus, RADIANS, times, unit } from '../../core/geometry/vectors.ts';
import { pathAlong } from '../../core/mesh/geodesic.ts';
import { healthLines, healthOf } from '../../core/mesh/health.ts';
import { joined } from '../../core/mesh/joining.ts';
import { sectionAt } from '../../core/mesh/section.ts';
import { rewound, type Mesh } from '../../core/mesh/surface.ts';
import { treeOf } from '../../core/mesh/tree.ts';
import { writeMesh } from '../../main/files/meshes.ts';
import { seeded } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { moved } from '../support/hemispheres.ts';
import { scratch } from '../support/scratch.ts';
import { ballMesh, verticesOf } from '../support/sheets.ts';

const ball = ballMesh(() => 10);
const shifted = (mm: number) => moved(ball, ([x, y, z]) => [x + mm, y, z]);
const withTriangles = (triangles: Iterable<number>): Mesh => ({
  points: ball.points,
  triangles: Uint32Array.from(triangles),
});
const lengthOfLine = (points: Vec3[], stride = 1) =>
  points.reduce(
    (sum, at, n) => (n && !((n + 1) % stride) ? sum + distance(at, points[n - 1]) : sum),
    0,
  );

/** Squares of 1 mm, 20 a side, each cut the same way. */
function sheet(
  place: (i: number, j: number) => number[],
  keeps: (i: number, j: number) => boolean = () => true,
): Mesh {
  const cells = Array.from({ length: 441 }, (_, n) => [n % 21, Math.floor(n / 21), n]);
  const triangles = cells.flatMap(([i, j, n]) =>
    i < 20 && j < 20 && keeps(i, j) ? [n, n + 1, n + 22, n, n + 22, n + 21] : [],
  );
  return {
    points: Float32Array.from(cells.flatMap(([i, j]) => place(i, j))),
    triangles: Uint32Array.from(triangles),
  };
}

test('a slanted plane cuts a ball in a circle', () => {
  const [originMm, normal]: Vec3[] = [times(unit([1, -2, 2]), 6), [-3, 6, -6]];
  const ends = verticesOf({ ...ball, points: sectionAt(ball, originMm, normal) }) as Vec3[];
  for (const end of ends) expect(dot(minus(end, originMm), normal)).toBeCloseTo(0, 4);
  expect(lengthOfLine(ends, 2) / (2 * Math.PI * 8)).toBeCloseTo(1, 2);
});

describe('a path', () => {
  test('follows the great circle, and stays on the mesh', () => {
    const random = seeded(3);
    for (let n = 0; n < 40; n++) {
      const [a, b] = [0, 1].map(() => times(unit(perAxis(() => random() - 0.5)), 10));
      const { pointsMm, lengthMm } = pathAlong(ball, a, b)!;
      expect(lengthMm / (10 * angleDeg(a, b) * RADIANS)).toBeCloseTo(1, 2);
      expect(lengthOfLine(pointsMm)).toBeCloseTo(lengthMm, 4);
      for (const at of pointsMm) expect(treeOf(ball).nearest(at)!.distanceMm).toBeLessThan(1e-4);
    }
  });

  test('is straight on a folded sheet once that is unfolded, also between vertices', () => {
    const fold = (i: number, j: number): Vec3 => (i < 10 ? [i, j, 0] : [10, j, i - 10]);
    for (const [i, j, k, l] of [
      [0.3, 17.2, 18.6, 9.9],
      [0, 20, 20, 0],
      [2, 3, 19, 8],
      [4, 4, 16, 4],
      [3.2, 3.1, 3.6, 3.3],
      [5, 5, 5, 5],
    ]) {
      const { lengthMm } = pathAlong(sheet(fold), fold(i, j), fold(k, l))!;
      expect(lengthMm).toBeCloseTo(Math.hypot(k - i, l - j), 4);
    }
  });

  test('goes round a hole by its nearer side, and not from one piece to another', () => {
    const holed = sheet(
      (i, j) => [i, j, 0],
      (i, j) => i < 8 || i >= 12 || j < 6 || j >= 18,
    );
    expect(pathAlong(holed, [5, 10, 3], [15, 10, 0])!.lengthMm).toBeCloseTo(5 + 4 + 5, 4);
    expect(pathAlong(joined([ball, shifted(30)]), [0, 0, 10], [30, 0, 10])).toBeNull();
    expect(pathAlong(withTriangles([]), [0, 0, 0], [1, 1, 1])).toBeNull();
  });
});

describe('the health report', () => {
  const sound = {
    closed: true,
    holes: 0,
    nonManifoldEdges: 0,
    pieces: 1,
    flippedTriangles: 0,
    degenerateTriangles: 0,
    intersectingTriangles: 0,
  };
  const all = [...ball.triangles];

  test("gives a ball's area and volume", () => {
    const health = healthOf(ball);
    expect(health).toMatchObject(sound);
    expect(health.areaMm2 / (400 * Math.PI)).toBeCloseTo(1, 2);
    expect(health.volumeMm3! / ((4000 / 3) * Math.PI)).toBeCloseTo(1, 2);
  });

  test.each([
    ['with 2 holes', withTriangles(all.slice(3, -3)), { closed: false, holes: 2, volumeMm3: null }],
    [
      'Flipped: 3 triangles',
      withTriangles([...rewound(ball.triangles.slice(0, 9)), ...all.slice(9)]),
      { flippedTriangles: 3, volumeMm3: null },
    ],
    ['inside out', withTriangles(rewound(ball.triangles)), {}],
    ['in 2 pieces', joined([ball, shifted(30)]), { pieces: 2 }],
    [
      'two triangles: 3 edges',
      withTriangles([...all, ...all.slice(0, 3)]),
      { closed: false, nonManifoldEdges: 3 },
    ],
    [
      'without area: 1 triangle',
      withTriangles([...all, 0, 0, 0]),
      { degenerateTriangles: 1, pieces: 2 },
    ],
    [
      'Passing through another',
      joined([ball, shifted(7)]),
      { pieces: 2, intersectingTriangles: expect.toSatisfy((count: number) => count > 50) },
    ],
  ])('says "%s"', (words, mesh, flaws) => {
    const health = healthOf(mesh);
    expect(health).toMatchObject({ ...sound, ...flaws });
    expect(healthLines(health).join(' ')).toContain(words);
  });
});

test('the commands report on a file', async () => {
  const path = join(scratch(), 'ball.stl');
  await writeMesh(path, ball);
  expect(earbarJson('mesh', 'health', path)).toMatchObject({ closed: true, pieces: 1 });
  const { stdout, stderr } = earbar('mesh', 'distance', path, '--from=-10,0,0', '--to=0,0,15');
  const [straightMm, alongMm] = stdout.match(/[\d.]+/g)!.map(Number);
  expect(straightMm).toBeCloseTo(10 * Math.SQRT2, 1);
  expect(alongMm).toBeCloseTo(5 * Math.PI, 1);
  expect(stderr).toContain('0, 0, 15 lies 5 mm off');
});
