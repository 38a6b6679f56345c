// One sound call of every kernel. Run as a script, this prints what each leaves in its arrays.
import { createRequire } from 'node:module';
import { newControl } from '../../native/control.ts';

export const addon = createRequire(import.meta.url)('#addon');

const ints = (...values: number[]) => Int32Array.from(values);
const waves: Record<string, Float32Array> = {};
const floats = (length: number, scale = 1) =>
  (waves[`${length} ${scale}`] ??= new Float32Array(length).map(
    (_, n) => scale * (0.5 + 0.5 * Math.sin(n * 0.37 + length)),
  )).slice();
const affine = () =>
  Float64Array.of(0.9, 0.1, 0, 0, -0.1, 0.8, 0, 0, 0, 0.2, 0.7, 0, 0.3, 0, 0.4, 1);

export function soundCalls(): Record<string, unknown[]> {
  const [dims, size, points] = [() => ints(21, 5, 4), 420, 301];
  const lookup = () => [floats(3 * points, 7), affine(), dims()];
  const ids = (length: number) => new Uint16Array(length).map((_, n) => (n >> 2) % 5);
  const cells = 12 * 4 * 4;
  const spans = new Int32Array(32).fill(1);
  for (const row of [5, 6, 9, 10]) spans[2 * row + 1] = 11;
  const level = () => [ints(12, 4, 4), spans.slice()];
  const pair = () => [...level(), floats(8 * cells), floats(8 * cells, 0.8).reverse()];
  const forces = (terms: number) => [terms, floats(terms * cells), 1, 0.5];
  const taps = (count: number) => [2, new Int32Array(count).map((_, n) => n), floats(2 * count)];
  const moments = () =>
    floats(6 * cells).map((value, n) => (n < cells ? 8 : n < 3 * cells ? value : 2 + value));
  const calls = {
    modeFilter: [dims(), ints(0, 0, 0, 1, 0, 0, 0, -1, 1), ids(size), new Uint16Array(size)],
    placePoints: [dims(), affine(), floats(3 * size)],
    movePoints: [floats(3 * points), affine()],
    shiftPoints: [...lookup(), floats(3 * size)],
    sampleLinear: [...lookup(), floats(size), floats(points), 0],
    sampleSpline: [...lookup(), floats(size), floats(points), 0],
    sampleNearest: [...lookup(), floats(size), floats(points)],
    sampleLabels: [...lookup(), ids(size), new Uint16Array(points)],
    fitSpline: [dims(), floats(size)],
    filterByTaps: [dims(), ...taps(20), ...taps(4), ...taps(3), floats(240), floats(size)],
    blur: [dims(), 2, floats(9, 0.1), floats(2 * size), floats(2 * size)],
    nonLocalMeans: [dims(), 2, 1, 2, 1, floats(size), floats(size, 0.3), floats(size)],
    pullImage: [...level(), floats(3 * cells), affine(), dims(), floats(size), floats(8 * cells)],
    sumMoments: [...pair(), floats(6 * cells)],
    correlate: [...pair(), moments(), moments(), 0.01, 0.01, ...forces(9), new Float64Array(12)],
    countPairs: [...pair(), floats(4 * 1024)],
    inform: [...pair(), floats(1024), floats(32), ...forces(4)],
    weighForces: [...level(), floats(9 * cells), new Float64Array(4 * 54)],
    findPatterns: [
      100,
      floats(500),
      ints(10, 60),
      ints(-10, 3, 0, 24),
      2,
      floats(20),
      floats(2),
      ints(0, 0),
    ],
    stepShifts: [
      dims(),
      floats(4 * size),
      2,
      0.1,
      0.5,
      0.6,
      ...[1, 2, 3].map((n) => floats(3 * size, n)),
    ],
    determinants: [dims(), floats(3 * size), 1, 1, floats(size)],
    invertShifts: [dims(), floats(3 * size, 0.1), affine(), 1e-5, floats(3 * size)],
  };
  return Object.fromEntries(
    Object.entries(calls).map(([name, given]) => [name, [2, newControl(), ...given]]),
  );
}

if (import.meta.main) {
  const results = Object.entries(soundCalls()).map(([name, given]) => {
    addon[name](...given);
    return [name, given.slice(2).flatMap((each) => (typeof each === 'number' ? [] : [...each]))];
  });
  console.log(JSON.stringify({ usesAvx2: addon.usesAvx2, results: Object.fromEntries(results) }));
}
