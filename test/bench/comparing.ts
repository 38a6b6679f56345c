import { join } from 'node:path';
import { earbarJson } from '../support/cli.ts';
import { python } from '../support/oracle.ts';
import { data } from '../support/places.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';

/** Copies of the finest level under smooth random warps of about 0.5 mm, as registrations would give. */
const WARP = `
from scipy import ndimage as nd
source = nib.load(args['source'])
ids = np.asarray(source.dataobj[..., 0, 5]).astype(np.int16)
at = np.nonzero(nd.maximum_filter(ids > 0, 17))
for seed, path in enumerate(args['paths']):
  random = np.random.default_rng(seed)
  knots = np.array(at) / 24
  moved = [a + nd.map_coordinates(random.normal(0, 2, (16, 16, 16)), knots, order=1) for a in at]
  warped = np.zeros_like(ids)
  warped[at] = nd.map_coordinates(ids, moved, order=0)
  nib.save(nib.Nifti1Image(warped, source.affine), path)`;

/** The same measures from distance maps, each within its label's box. Reading is not timed. */
const PEER = `
import time
from scipy import ndimage as nd
a = np.asarray(nib.load(args[0]).dataobj[..., 0, 5]).astype(np.int16)
b = np.asarray(nib.load(args[1]).dataobj)
start, rows = time.perf_counter(), {}
for id, boxes in enumerate(zip(nd.find_objects(a), nd.find_objects(b)), 1):
  if None in boxes: continue
  box = tuple(slice(min(p.start, q.start), max(p.stop, q.stop)) for p, q in zip(*boxes))
  p, q = a[box] == id, b[box] == id
  sp, sq = [m & ~nd.binary_erosion(m) for m in (p, q)]
  dp, dq = [nd.distance_transform_edt(~m, sampling=0.25) for m in (sp, sq)]
  gaps = np.concatenate([dq[sp], dp[sq]])
  farthest = max(dq[p & ~q].max(initial=0), dp[q & ~p].max(initial=0))
  rows[id] = [2 * (p & q).sum() / (p.sum() + q.sum()), farthest, np.percentile(gaps, 95), gaps.mean()]
result = dict(seconds=time.perf_counter() - start, rows=rows)`;

export async function* comparing(folder: string): AsyncGenerator<Figure> {
  const paths = [1, 2, 3, 4, 5].map((n) => join(folder, `warped${n}.nii.gz`));
  python(WARP, { source: data.sarm, paths });
  const command = async (what: string, ...args: string[]): Promise<Figure> => {
    const times = await repeat(5, () => timeMs(() => earbarJson('labels', ...args)));
    return { what, value: median(times) / 1000, unit: 's' };
  };

  const pair = [data.sarm, paths[0]];
  yield {
    ...(await command('Compare SARM with a warped copy: the command', 'compare', ...pair)),
    atMost: 3,
  };
  const peer = python(PEER, pair);
  yield {
    what: "Compare: SciPy's distance maps in each label's box",
    value: peer.seconds,
    unit: 's',
  };
  const gaps = earbarJson('labels', 'compare', ...pair).flatMap((row) => {
    const own = [row.dice, row.hausdorffMm, row.hausdorff95Mm, row.meanSurfaceMm];
    return peer.rows[row.id]?.map((value, n) => Math.abs(value - own[n])) ?? [];
  });
  yield {
    what: '  the largest difference between the two',
    value: Math.max(...gaps),
    unit: '',
    atMost: 1e-6,
  };
  yield await command('Asymmetry of a warped SARM: the command', 'asymmetry', paths[0]);

  const fused = join(folder, 'fused.nii.gz');
  yield await command(
    'Fuse five warped copies of SARM: the command',
    'fuse',
    ...paths,
    '-o',
    fused,
  );
  for (const [what, path] of [
    ['one copy', paths[0]],
    ['the fusion', fused],
  ]) {
    const rows = earbarJson('labels', 'compare', data.sarm, path);
    const value = rows.reduce((sum, { dice }) => sum + dice, 0) / rows.length;
    yield { what: `  mean Dice of ${what} with SARM`, value, unit: '' };
  }
}
