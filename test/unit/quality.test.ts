import { describe, expect, test } from 'vitest';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { structuralSimilarity } from '../../core/quality/local.ts';
import { measureQuality } from '../../core/quality/measures.ts';
import { MEASURES } from '../../core/quality/names.ts';
import { pairOf } from '../../core/quality/pair.ts';
import { rankCandidates } from '../../core/quality/ranking.ts';
import { forEachWindow } from '../../core/quality/windows.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import { indicesOf } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';

const grid = { dims: [26, 12, 22] as Vec3, affine: scaleAndShift([-0.5, 0.8, 0.6], [5, 0, 0]) };
const indices = indicesOf(grid);
const radius = ([i, j, k]: Vec3) => Math.hypot((i - 13) / 12, (j - 5) / 5, (k - 10) / 10);
const mask = Uint8Array.from(indices, (voxel) => +(radius(voxel) < 1));

function blob(shift: number, gain = 1, offset = 0) {
  const data = Float32Array.from(indices, ([i, j, k], n) => {
    const texture =
      60 * Math.sin((i + shift) / 2) * Math.cos(k / 3 + j) + 9 * Math.sin(n * n + shift);
    return offset + (radius([i + shift, j, k]) < 1.1 ? gain * (200 + texture) : 0);
  });
  return newVolume(grid, data);
}

const ARRAYS = `
from scipy import ndimage, spatial
from skimage import metrics
from skimage.filters import rank
a, b, m = (np.reshape(v, (26, 12, 22), order='F').astype(float) for v in args)
m = m > 0
a *= b[m].mean() / a[m].mean()
peak = np.quantile(b[m], 0.999, method='lower')
`;
const arrays = (a: Volume, b: Volume, m: Uint8Array) => [[...a.data], [...b.data], [...m]];

describe.skipIf(!hasOracle)('against NumPy, SciPy and scikit-image', () => {
  test('every measure has the value of its definition', () => {
    const [image, reference] = [blob(2, 3), blob(0)];
    const expected = python(
      `${ARRAYS}
def windows(r, d):
    for i, j, k in np.argwhere(m):
        box = np.s_[max(0, i - r):i + r + 1, max(0, j - d):j + d + 1, max(0, k - r):k + r + 1]
        yield a[box][m[box]], b[box][m[box]]
def ssim(x, y, L):
    c, c1, c2 = np.cov(x, y), (0.01 * L) ** 2, (0.03 * L) ** 2
    return (2 * x.mean() * y.mean() + c1) * (2 * c[0, 1] + c2) / (x.mean() ** 2 + y.mean() ** 2 + c1) / (c[0, 0] + c[1, 1] + c2)
bins = lambda v, n: np.clip(n * v / peak, 0, n - 1).astype(np.uint8)
def entropy(v, j):
    return rank.entropy(bins(v[:, j], 256), np.ones((15, 15)), mask=m[:, j])[m[:, j]].mean()
x, y, focal, cubes = a[m], b[m], list(windows(7, 0)), list(windows(3, 3))
A, B = m & (a > y.mean()), m & (b > y.mean())
P, Q = (np.argwhere(s) * [0.5, 0.8, 0.6] for s in (A, B))
short = lambda p, q: 1 - min(p, q) / max(p, q)
edges = np.arange(65) - 0.5
result = dict(
    pearson=np.corrcoef(x, y)[0, 1],
    nmi=metrics.normalized_mutual_information(bins(x, 64), bins(y, 64), bins=[edges, edges]),
    snr=10 * np.log10((y ** 2).sum() / ((x - y) ** 2).sum()),
    psnr=metrics.peak_signal_noise_ratio(y, x, data_range=peak),
    mse=metrics.mean_squared_error(x, y),
    ssim=np.mean([ssim(p, q, peak) for p, q in cubes]),
    uiqi=np.mean([ssim(p, q, 0) for p, q in cubes]),
    jaccard=1 - spatial.distance.jaccard(A.ravel(), B.ravel()),
    dice=1 - spatial.distance.dice(A.ravel(), B.ravel()),
    hausdorff=max(spatial.distance.directed_hausdorff(*s)[0] for s in ((P, Q), (Q, P))),
    focalBias=np.mean([short(p.mean(), q.mean()) for p, q in focal]),
    focalCorrelation=np.mean([np.corrcoef(p, q)[0, 1] for p, q in focal]),
    focalDivergency=np.mean([short(p.var(), q.var()) for p, q in focal]),
    focalEntropy=np.mean([abs(entropy(a, j) - entropy(b, j)) for j in range(12) if m[:, j].any()]),
    focalRmse=np.mean([np.sqrt(((p - q) ** 2).mean()) for p, q in focal]))`,
      arrays(image, reference, mask),
    );
    const { measures } = measureQuality(image, reference, mask);
    for (const id of MEASURES) expect(measures[id].value / expected[id], id).toBeCloseTo(1, 4);
  });

  test('SSIM over whole windows is that of scikit-image', () => {
    const [image, reference, all] = [blob(2), blob(0), mask.map(() => 1)];
    const pair = pairOf(image, reference, all);
    const whole: number[] = [];
    forEachWindow(pair, 3, 3, (moments) => {
      if (moments.count === 7 ** 3) whole.push(structuralSimilarity(moments, pair.peak));
    });
    const code = `${ARRAYS}result = metrics.structural_similarity(a, b, data_range=peak)`;
    const mean = whole.reduce((sum, value) => sum + value) / whole.length;
    expect(mean).toBeCloseTo(python(code, arrays(image, reference, all)), 6);
  });
});

test('an image scores 1 against itself, at any brightness', () => {
  const { score, measures } = measureQuality(blob(0, 4, 1024), blob(0));
  for (const id of MEASURES) expect(measures[id].score, id).toBeCloseTo(1, 3);
  expect(score).toBeCloseTo(1, 3);
});

test('blank images and missing values give scores, and a blank reference a message', () => {
  const holed = blob(1);
  holed.data.fill(NaN, 3000, 3100);
  for (const image of [blob(0, 0), holed]) {
    for (const { score } of Object.values(measureQuality(image, blob(0)).measures)) {
      expect(score >= 0 && score <= 1).toBe(true);
    }
  }
  expect(measureQuality(blob(0, 0), blob(0)).measures.pearson.score).toBe(0);
  expect(() => measureQuality(blob(0), blob(0, 0))).toThrow('blank');
  expect(() => measureQuality(blob(0), blob(0), new Uint8Array(mask.length))).toThrow('empty');
});

test('two boxes have the overlap and distance of their corners', () => {
  const box = (from: number) =>
    newVolume(
      grid,
      Uint8Array.from(indices, ([i, j]) => +(i >= from && i < from + 10 && j < 6)),
    );
  const { dice, jaccard, hausdorff } = measureQuality(box(4), box(0)).measures;
  expect([dice.value, jaccard.value, hausdorff.value]).toEqual([0.6, 6 / 14, 2]);
});

test('a ranking follows the misalignment, not the brightness, and a failure cannot win', () => {
  const candidates = [
    { name: 'far', warped: blob(3) },
    { name: 'failed', warped: blob(0), verdict: 'failed' as const },
    { name: 'near', warped: blob(0.5, 0.001, 7) },
    { name: 'middle', warped: blob(1.5, 40) },
  ];
  const names = rankCandidates(candidates, blob(0), mask).map(({ name }) => name);
  expect(names).toEqual(['near', 'middle', 'far', 'failed']);
});
