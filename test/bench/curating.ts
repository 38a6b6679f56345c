import { guideOf } from '../../core/curation/imaging.ts';
import { runTool } from '../../core/curation/tool.ts';
import { censusOf } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { applyPatch, changedVoxels } from '../../core/labels/patch.ts';
import { frameOf } from '../../core/volume.ts';
import { python } from '../support/oracle.ts';
import { data } from '../support/places.ts';
import { dice, toolNamed } from '../support/tools.ts';
import { read, readAtlas } from '../support/volumes.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';

const PEER = `
from scipy.ndimage import distance_transform_edt as edt
path, ids, phase = args
whole = np.isin(nib.load(path).dataobj[..., 0, 5], ids)
whole = whole[tuple(slice(at.min() - 1, at.max() + 2) if a != 1 else slice(None) for a, at in enumerate(np.nonzero(whole)))]
keys = [j for j in range(phase, whole.shape[1], 4) if whole[:, j].any()]
maps = {j: edt(~whole[:, j]) - edt(whole[:, j]) for j in keys}
filled = np.zeros_like(whole)
for a, b in zip(keys, keys[1:]):
  for j in range(a, b + 1):
    filled[:, j] = (b - j) * maps[a] + (j - a) * maps[b] < 0
result = 2 * (filled & whole).sum() / (filled.sum() + whole.sum())`;

const pieceOf = (atlas, ids, images = []) => ({
  ...atlas,
  ids,
  images,
  census: censusOf(atlas.grid, ids),
});
const after = (name, piece, values) =>
  applyPatch(piece.ids.slice(), runTool(toolNamed(name), piece, values).patch);
const coronal = ({ dims: [nx, ny] }, at) => Math.floor(at / nx) % ny;

async function* filling(atlas): AsyncGenerator<Figure> {
  for (const [name, atLeast] of [
    ['putamen', 0.98],
    ['caudate', 0.97],
  ] as const) {
    const { id } = atlas.table.labels.find((label) => label.name === name);
    const family = withDescendants(atlas.table, [id]);
    const whole = atlas.ids.map((each) => (family.has(each) ? id : 0));
    const table = { levels: 1, labels: [{ ...atlas.table.labels[0], id }] };
    const [ours, peers] = [[], []];
    for (const phase of [0, 1, 2, 3]) {
      const sparse = whole.map((each, at) => (coronal(atlas.grid, at) % 4 === phase ? each : 0));
      ours.push(dice(after('interpolate', pieceOf({ ...atlas, table }, sparse), {}), whole));
      peers.push(python(PEER, [data.sarm, [...family], phase]));
    }
    yield {
      what: `Fill between slices, ${name}: Dice, the least of four starts`,
      value: Math.min(...ours),
      unit: '',
      atLeast,
    };
    yield { what: "  SciPy's blended distance maps", value: Math.min(...peers), unit: '' };
  }
}

/** What lies a millimetre or more inside the label, on coronal slices 3 mm apart. */
function scribblesIn(atlas, label) {
  const core = after('grow', pieceOf(atlas, atlas.ids), { labels: [label], by: -1 });
  return core.map((id, n) => (id === label && coronal(atlas.grid, n) % 12 === 0 ? id : 0));
}

function* seeding(atlas, images): Generator<Figure> {
  for (const name of ['putamen', 'caudate_head']) {
    const { id } = atlas.table.labels.find((label) => label.name === name);
    const grown = after('seeds', pieceOf(atlas, scribblesIn(atlas, id), images), {
      resample: true,
    });
    const value = dice(
      grown,
      atlas.ids.map((each) => +(each === id)),
    );
    yield { what: `Grow from seeds, ${name}: Dice`, value, unit: '' };
  }
}

/** Each tool on the putamen of both sides, the largest nucleus. */
async function* previews(atlas, images): AsyncGenerator<Figure> {
  const { id: label } = atlas.table.labels.find(({ name }) => name === 'putamen');
  const [labels, at, plane] = [[label], [-12, 20, 16], 'coronal'];
  const points = Array.from({ length: 60 }, (_, n) => [
    -12 + 4 * Math.cos(n / 9.55),
    20,
    16 + 7 * Math.sin(n / 9.55),
  ]);
  const only = (kept) => atlas.ids.map((id, n) => (id === label && kept(n) ? id : 0));
  const sparse = only((n) => coronal(atlas.grid, n) % 4 === 0);
  const scribbles = scribblesIn(atlas, label);
  const guided = { resample: true, mirror: true };
  const uses = [
    ['polygon', { label, points, mirror: true }],
    ['paint', { label, points, diameter: 3, ...guided }, images],
    ['flood', { label: 4, at, reach: 15, ...guided }, images],
    ['trace', { label, at, plane, reach: 15, ...guided }, images.slice(0, 1)],
    ['threshold', { label, at, low: 300, high: 800, reach: 12, ...guided }, images.slice(0, 1)],
    ['scissors', { labels, points, through: true, mirror: true }],
    ['copy-slice', { labels, at, plane, mirror: true }],
    ['interpolate', { labels }, [], sparse],
    ['seeds', { labels, resample: true }, images, scribbles],
    ['combine', { label: 4, with: labels }],
    ['soften', { labels, keepThin: true, refill: true }],
    ['grow', { labels, by: 1 }],
    ['grow', { labels, by: -1 }],
    ['islands', { labels }],
    ['fill-holes', { labels }],
  ];
  // The page finds the pairs once, when mirroring is switched on.
  const pair = () => ({ pairs: [], partners: new Map(), table: atlas.table, warnings: [] });
  for (const [name, values, guides, ids = atlas.ids] of uses) {
    const [tool, piece] = [toolNamed(name), pieceOf(atlas, ids, guides)];
    let voxels;
    const times = await repeat(7, () =>
      timeMs(() => (voxels = changedVoxels(runTool(tool, piece, values, pair).patch))),
    );
    yield {
      what: `${tool.title}: ${voxels} voxels`,
      value: median(times),
      unit: 'ms',
      atMost: 200,
    };
  }
}

export async function* curating(): AsyncGenerator<Figure> {
  const { atlas } = await readAtlas(data.sarm);
  const images = [];
  for (const path of [data.t1, data.t2]) {
    const volume = await read(path);
    images.push(guideOf(path, { ...volume, data: frameOf(volume, 0) }));
  }
  yield* seeding(atlas, images);
  yield* filling(atlas);
  yield* previews(atlas, images);
}
