import { blend, pixelFor, pixelOf } from '../../display/colourmaps.ts';
import { pixelToWorld, type Raster } from '../../display/raster.ts';
import { linearSampler, nearestSampler, type RowSampler } from '../../display/sampling.ts';
import { compose } from '../../geometry/affine.ts';
import { withDescendants } from '../../labels/hierarchy.ts';
import { defaultColour, labelsById } from '../../labels/table.ts';
import { remembered } from '../../remembered.ts';
import { frameOf } from '../../volume.ts';
import { headFrame } from '../frames.ts';
import type { Trajectory } from '../plan.ts';
import type { LabelSource } from '../readouts.ts';
import type { Study } from '../study.ts';

const [BLACK, WHITE] = [pixelFor('#000000'), pixelFor('#ffffff')];
const HAZARD = pixelFor('#c00000');
/** Paper shows the dark greys worse than a screen, so they are lifted. */
const GAMMA = 0.8;
const STRIDE = 37;

function sampled({ width, height }: Raster, sample: RowSampler): Float64Array {
  const values = new Float64Array(width * height);
  for (let y = 0; y < height; y++) sample(y, values.subarray(y * width, (y + 1) * width));
  return values;
}

function idsOn(raster: Raster, { grid, ids }: LabelSource): Float64Array {
  return sampled(raster, nearestSampler(raster, grid, ids, [0, raster.width], 0));
}

/** The contrast comes from the picture itself, and so does not depend on the order of the voxels. */
function greys({ scan }: Study, raster: Raster): Int32Array {
  const sample = linearSampler(raster, scan.grid, frameOf(scan, 0), [0, raster.width]);
  const values = sampled(raster, sample);
  const sign = Math.sign(scan.scale.slope);
  const some: number[] = [];
  for (let n = 0; n < values.length; n += STRIDE)
    if (Number.isFinite(values[n])) some.push(sign * values[n]);
  const sorted = Float64Array.from(some).sort();
  const [low, high] = [0.005, 0.99].map((share) => sorted[Math.floor(share * sorted.length)]);
  const ramp = new Int32Array(256).map((_, n) => {
    const grey = Math.round(20 + 225 * (n / 255) ** GAMMA);
    return pixelOf([grey, grey, grey]);
  });
  const gain = high - low > 1e-9 * Math.abs(high) ? 255 / (high - low) : 0;
  const pixels = new Int32Array(values.length);
  for (let n = 0; n < values.length; n++) {
    const level = (sign * values[n] - low) * gain + 0.499;
    pixels[n] = ramp[level > 0 ? Math.min(255, level) | 0 : 0];
  }
  return pixels;
}

/** Whether a pixel that far away along a row or a column differs. */
function borders(values: ArrayLike<number>, width: number, at: number, reach: number): boolean {
  const [own, x] = [values[at], at % width];
  return (
    (x >= reach && values[at - reach] !== own) ||
    (x + reach < width && values[at + reach] !== own) ||
    (values[at - reach * width] ?? own) !== own ||
    (values[at + reach * width] ?? own) !== own
  );
}

function among(values: Float64Array, ids: ReadonlySet<number>): Uint8Array {
  const inside = new Uint8Array(values.length);
  for (let at = 0, last = 0, isIn = 0; at < values.length; at++) {
    if (values[at] !== last) isIn = +ids.has((last = values[at]));
    inside[at] = isIn;
  }
  return inside;
}

function drawLabels(
  pixels: Int32Array,
  width: number,
  ids: Float64Array,
  atlas: LabelSource,
): void {
  const byId = labelsById(atlas.table);
  for (let at = 0, last = 0, colour = 0; at < ids.length; at++) {
    const id = ids[at];
    if (id === 0) continue;
    if (id !== last) colour = pixelFor(byId.get((last = id))?.colour ?? defaultColour(id));
    pixels[at] = blend(pixels[at], colour, 50);
    if (borders(ids, width, at, 1)) pixels[at] = blend(pixels[at], BLACK, 80);
  }
}

function drawOutline(pixels: Int32Array, width: number, inside: Uint8Array): void {
  for (let at = inside.indexOf(1); at >= 0; at = inside.indexOf(1, at + 1)) {
    if (borders(inside, width, at, 2)) pixels[at] = BLACK;
    else if (borders(inside, width, at, 4)) pixels[at] = WHITE;
  }
}

function drawHatching(pixels: Int32Array, width: number, inside: Uint8Array): void {
  for (let at = inside.indexOf(1); at >= 0; at = inside.indexOf(1, at + 1)) {
    const isStripe = ((at % width) + Math.floor(at / width)) % 6 < 3;
    pixels[at] = isStripe || borders(inside, width, at, 1) ? HAZARD : WHITE;
  }
}

/**
 * A slice of the scan, with the labels thinly outlined, the target's structure boldly, and what is to
 * be avoided hatched. None of them relies on colour.
 */
export function slicePixels(study: Study, { structure }: Trajectory, raster: Raster): Int32Array {
  const [{ plan, anatomy }, { width }, pixels] = [study, raster, greys(study, raster)];
  const idsOf = remembered((source: LabelSource) => idsOn(raster, source));
  const cut = (source: LabelSource, labels: number[]): Uint8Array =>
    among(idsOf(source), withDescendants(source.table, labels));
  const atlas = anatomy.labels.get(plan.atlas ?? 0);
  if (atlas) drawLabels(pixels, width, idsOf(atlas), atlas);
  if (atlas && structure) {
    const inside = cut(atlas, [structure.label]);
    const m = compose(headFrame(plan).toFrame, pixelToWorld(raster));
    const away = { left: 1, right: -1, both: 0 }[structure.side];
    for (let at = inside.indexOf(1); at >= 0; at = inside.indexOf(1, at + 1))
      if (away * (m[0] * (at % width) + m[4] * Math.floor(at / width) + m[12]) > 0) inside[at] = 0;
    drawOutline(pixels, width, inside);
  }
  for (const [layer, source] of anatomy.labels) {
    const marked = plan.hazards.filter((each) => each.layer === layer).map(({ label }) => label);
    if (marked.length > 0) drawHatching(pixels, width, cut(source, marked));
  }
  return pixels;
}
