import * as fc from 'fast-check';
import { guideOf } from '../../core/curation/imaging.ts';
import { runTool } from '../../core/curation/tool.ts';
import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf } from '../../core/labels/census.ts';
import { applyPatch } from '../../core/labels/patch.ts';
import { anyGrid, atlasOf, between, centresOf, idsFor, triple } from './grids.ts';

export const toolNamed = (name: string) => LABEL_TOOLS.find(({ id }) => id === `labels.${name}`)!;

/** The atlas after a tool, with the tool's patch and report. */
export function use(name: string, atlas: Atlas, values: object, given: object = {}) {
  const piece = { ...atlas, census: censusOf(atlas.grid, atlas.ids), images: [], ...given };
  const { patch, table, report } = runTool(toolNamed(name), piece, values);
  return { ...atlas, ids: applyPatch(atlas.ids.slice(), patch), table, patch, report };
}

/** An atlas given by the id at each place in the world. */
export const drawn = (grid: Grid, idAt: (mm: Vec3) => number | boolean, labels = []) => {
  const ids = Uint32Array.from(centresOf(grid), (mm) => +idAt(mm));
  return { ...atlasOf(grid, [0, ...new Set(ids)], labels), ids };
};

/** An image whose range counts as 0 to 100, so that percent and value are one. */
export const imageOf = (grid: Grid, valueAt: (mm: Vec3, n: number) => number) =>
  guideOf(
    'image',
    { grid, data: Float32Array.from(centresOf(grid), valueAt), scale: { slope: 1, intercept: 0 } },
    [0, 100],
  );

export const apart = (a: number[], b: number[]) => Math.hypot(...a.map((v, c) => v - b[c]));

export function dice(a: ArrayLike<number>, b: ArrayLike<number>) {
  let [shared, total] = [0, 0];
  for (let n = 0; n < a.length; n++) {
    shared += +(!!a[n] && !!b[n]);
    total += +!!a[n] + +!!b[n];
  }
  return (2 * shared) / total;
}

export const anyAtlas = (choices: number[], least = 5, most = 8) =>
  anyGrid(least, most).chain((grid) => idsFor(grid, choices).map((ids) => atlasOf(grid, ids)));

const place = triple(between(-0.9, 0.9));
const plane = fc.constantFrom('sagittal', 'coronal', 'axial');
const label = fc.constantFrom(1, 2, 3, 70000);
const labels = fc.subarray([1, 2, 3]);
const triangle = fc.tuple(fc.nat(2), between(-1, 1), between(1, 3)).map(([axis, depth, size]) =>
  [
    [-size, -size],
    [size, -0.7],
    [0.1, size],
  ].map((uv) => uv.toSpliced(axis, 0, depth)),
);

/** Parameters for each tool, that fit a grid of 2.5 mm or more around the origin with labels 1 to 3. */
export const TOOL_USES = {
  paint: {
    label,
    points: fc.array(place, { minLength: 1, maxLength: 2 }),
    tolerance: between(5, 90),
  },
  polygon: { label, points: triangle },
  flood: {
    label,
    at: place,
    plane: fc.option(plane, { nil: undefined }),
    tolerance: between(5, 90),
  },
  trace: { label, at: place, plane },
  scissors: {
    labels,
    points: triangle,
    erase: fc.constantFrom('inside', 'outside'),
    through: fc.boolean(),
  },
  'copy-slice': { labels, at: place, plane, steps: fc.constantFrom(-1, 1) },
  interpolate: { labels },
  threshold: { label, low: between(20, 80) },
  seeds: { labels },
  combine: { label, with: fc.constantFrom([1], [2, 3]) },
  soften: { labels, refill: fc.boolean(), keepThin: fc.boolean() },
  grow: { labels, by: between(-1, 1.5) },
  islands: {
    labels,
    mode: fc.constantFrom('keep-largest', 'remove-small', 'split'),
    refill: fc.boolean(),
  },
  'fill-holes': { labels, labelled: fc.boolean() },
  split: {
    label: fc.constantFrom(1, 2, 3),
    at: place,
    plane,
    into: fc.constantFrom('parts', 'siblings'),
  },
};

export const anyToolUse = fc.oneof(
  ...Object.entries(TOOL_USES).map(([name, values]) =>
    fc.tuple(fc.constant(name), fc.record(values)),
  ),
);

/** An image for the tools that read one. */
export const givenFor = (name: string, grid: Grid) =>
  /image/.test(toolNamed(name).reads ?? '')
    ? { images: [imageOf(grid, ([x, y, z]) => 50 + 9 * Math.abs(x) + 7 * y - 11 * z)] }
    : {};
