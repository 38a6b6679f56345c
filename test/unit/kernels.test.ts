import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { box, gaussian, shrink } from '../../main/registration/pyramid.ts';
import { correlate, countPairs, sumMoments } from '../../native/matching.ts';
import { blur } from '../../native/sampling.ts';
import { context, seeded } from '../support/animals.ts';
import { addon, soundCalls } from '../support/kernel-calls.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { ROOT } from '../support/places.ts';
import { largestGap } from '../support/volumes.ts';

const NAMES = Object.keys(soundCalls());
const noise = (length, seed = 1) => new Float32Array(length).map(seeded(seed));

test('every kernel has a sound call to start from', () => {
  expect(NAMES.toSorted()).toEqual(
    Object.keys(addon)
      .filter((name) => name !== 'usesAvx2')
      .sort(),
  );
  for (const [name, given] of Object.entries(soundCalls())) addon[name](...given);
});

test.each(NAMES)('%s refuses an argument that is absent, of another type or too short', (name) => {
  const { length } = soundCalls()[name];
  for (let n = 0; n < length; n++) {
    const sound = soundCalls()[name][n];
    const wrong = [
      undefined,
      null,
      'text',
      {},
      [1, 2, 3],
      new BigInt64Array(3),
      new DataView(new ArrayBuffer(64)),
    ];
    if (typeof sound === 'number') wrong.push(new Float32Array(1));
    else
      wrong.push(
        7,
        new Uint8ClampedArray(sound.length),
        sound.subarray(0, name === 'blur' && n === 4 ? 0 : -1),
      );
    for (const value of wrong) {
      const given = soundCalls()[name].with(n, value);
      // A shorter list of places is as sound as a longer one.
      if (name === 'findPatterns' && n === 4 && value instanceof Int32Array) continue;
      expect(() => addon[name](...given), `argument ${n + 1}`).toThrow(/^Argument \d+ must be/);
    }
  }
});

test('no value in any argument, and no sharing of memory between them, crashes a kernel', async () => {
  const extreme = fc.constantFrom(
    NaN,
    Infinity,
    -Infinity,
    -1,
    0,
    1,
    3,
    1e9,
    -1e9,
    2 ** 31 - 1,
    1e30,
  );
  const harm = fc.record({ which: fc.nat(), where: fc.nat(), value: extreme, how: fc.nat(2) });
  let [ran, refused] = [0, 0];
  await fc.assert(
    fc.property(
      fc.constantFrom(...NAMES),
      fc.array(harm, { minLength: 1, maxLength: 3 }),
      (name, harms) => {
        const given = soundCalls()[name];
        for (const { which, where, value, how } of harms) {
          const n = which % given.length;
          const [own, other] = [given[n], given[where % given.length]];
          if (typeof own === 'number') given[n] = value;
          else if (how === 0) own.fill(value);
          else if (how === 1) own[where % own.length] = value;
          else if (other.byteLength >= own.byteLength)
            given[n] = new own.constructor(other.buffer, 0, own.length);
        }
        try {
          addon[name](...given);
          ran++;
        } catch (error) {
          expect(error.message).toMatch(/^Argument \d+ must be/);
          refused++;
        }
      },
    ),
    { numRuns: 3000 },
  );
  expect(Math.min(ran, refused)).toBeGreaterThan(500);
});

test('the portable path gives what the vectorised one does', () => {
  const [usual, portable] = [{}, { EARBAR_PORTABLE: '1' }].map((env) => {
    const script = join(ROOT, 'test/support/kernel-calls.ts');
    return JSON.parse(
      String(execFileSync(process.execPath, [script], { env: { ...process.env, ...env } })),
    );
  });
  expect(portable.usesAvx2).toBe(false);
  for (const name of NAMES) {
    expect(largestGap(portable.results[name], usual.results[name]), name).toBeLessThan(1e-3);
  }
});

test.skipIf(!hasOracle).each([0.5, 1.5, 4])('a blur of sigma %f equals SciPy', (sigma) => {
  const [dims, result] = [[19, 6, 7], new Float32Array(2 * 798)];
  const values = noise(result.length);
  blur(dims, values, gaussian(sigma), result, context);
  const expected = python(
    `from scipy.ndimage import gaussian_filter
sigma = ${sigma}
result = [gaussian_filter(v, sigma, mode='nearest', radius=int(np.ceil(2.5 * sigma))).ravel()
          for v in np.reshape(args, (2, 7, 6, 19))]`,
    [...values],
  );
  expect(largestGap([...result], expected)).toBeLessThan(1e-5);
});

test('a shrunk ramp keeps its place in the world, and closes over single gaps', () => {
  const grid = { dims: [41, 20, 20], affine: scaleAndShift([-0.5, 1, 1], [7, 0, 0]) };
  const values = new Float32Array(41 * 400).map((_, n) => 7 - 0.5 * (n % 41));
  values[20 + 41 * (10 + 20 * 10)] = NaN;
  values.fill(NaN, 0, 41 * 20 * 4);
  const shrunk = shrink({ grid, values }, 2, context);
  expect(shrunk.grid.dims).toEqual([11, 10, 10]);
  for (let i = 1; i < 10; i++) {
    const xMm = shrunk.grid.affine[0] * i + shrunk.grid.affine[12];
    expect(shrunk.values[i + 11 * (5 + 10 * 5)]).toBeCloseTo(xMm, 1);
    expect(shrunk.values[i]).toBeNaN();
  }
});

function pairOf(fixed, moving) {
  const spans = new Int32Array(2 * 25).fill(1);
  for (const k of [1, 2, 3]) for (const j of [1, 2, 3]) spans[2 * (j + 5 * k) + 1] = 4;
  return { cells: { dims: [5, 5, 5], spans }, fixed, moving };
}

test.skipIf(!hasOracle)('local correlation and the joint histogram equal NumPy', () => {
  const fixed = noise(1000);
  const pair = pairOf(
    fixed,
    noise(1000, 2).map((value, n) => 0.7 - 0.6 * fixed[n] + 0.3 * value),
  );
  const [own, windows] = [new Float32Array(750), new Float32Array(750)];
  sumMoments(pair, own, context);
  blur([5, 5, 5], own, box(3), windows, context);
  const forces = { volumes: new Float32Array(500), terms: 4, adding: false, weight: 1 };
  const sums = correlate(pair, { own, windows, noise: 0, grain: 0 }, forces, context);
  const expected = python(
    `from itertools import product
f, m = (np.reshape(a, (10, 10, 10))[2:8, 2:8, 2:8] for a in args)
windows = [tuple(slice(max(0, 2 * c - 2), 2 * c + 4) for c in cell) for cell in product(range(3), repeat=3)]
total = 8 * sum(np.corrcoef(f[w].ravel(), m[w].ravel())[0, 1] ** 2 for w in windows)
rows = np.round(31 * f).astype(int).ravel()
result = [[216, total, -total], np.bincount(rows, minlength=32), np.bincount(rows, 31 * m.ravel(), 32)]`,
    [[...pair.fixed], [...pair.moving]],
  );
  const counts = countPairs(pair, context);
  const byRow = (weight) =>
    expected[1].map((_, row) =>
      counts.subarray(32 * row, 32 * row + 32).reduce((s, c, bin) => s + c * weight(bin), 0),
    );
  expect(largestGap([sums, byRow(() => 1), byRow((bin) => bin)], expected)).toBeLessThan(0.01);
});
