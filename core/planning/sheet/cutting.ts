import { blend, pixelFor, pixelOf } from '../../display/colourmaps.ts';
import { pixelToWorld, type Raster } from '../../display/raster.ts';
import { linearSampler, nearestSampler, type RowSampler } from '../../display/sampling.ts';
import { transformPoint } from '../../geometry/affine.ts';
import { withDescendants } from '../../labels/hierarchy.ts';
import { defaultColour, labelsById } from '../../labels/table.ts';
import { frameOf } from '../../volume.ts';
import type { Trajectory } from '../plan.ts';
import type { LabelSource } from '../readouts.ts';
import type { Study } from '../study.ts';
import { withinStructure } from '../targets.ts';

const [BLACK, WHITE] = [pixelFor('#000000'), pixelFor('#ffffff')];
const HAZARD = pixelFor('#c00000');
/** Paper shows the dark greys worse than a screen, so they are lifted. */
const GAMMA = 0.8;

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
  const some = values.filter((value, n) => n % 17 === 0 && Number.isFinite(value));
  const sorted = some.map((value) => sign * value).sort();
  const [low, high] = [0.005, 0.99].map((share) => sorted[Math.floor(share * sorted.length)]);
  const ramp = new Int32Array(256).map((_, n) => {
    const grey = Math.round(20 + 225 * (n / 255) ** GAMMA);
    return pixelOf([grey, grey, grey]);
  });
  const gain = high - low > 1e-9 * Math.abs(high) ? 255 / (high - low) : 0;
  return new Int32Array(values.length).map((_, n) => {
    const level = Math.floor((sign * values[n] - low) * gain + 0.499) || 0;
    return ramp[Math.max(0, Math.min(255, level))];
  });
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
  return new Uint8Array(values.length).map((_, n) => +(values[n] !== 0 && ids.has(values[n])));
}

/**
 * A slice of the scan, with the labels thinly outlined, the target's structure boldly, and what is to
 * be avoided hatched. None of them relies on colour.
 */
export function slicePixels(study: Study, { structure }: Trajectory, raster: Raster): Int32Array {
  const [{ plan, anatomy }, { width }, pixels] = [study, raster, greys(study, raster)];
  const atlas = anatomy.labels.get(plan.atlas ?? 0);
  if (atlas) {
    const [ids, byId] = [idsOn(raster, atlas), labelsById(atlas.table)];
    const aim = among(ids, withDescendants(atlas.table, structure ? [structure.label] : []));
    const toWorld = pixelToWorld(raster);
    const isAim = structure && withinStructure(plan, atlas, structure);
    aim.forEach((isLabel, at) => {
      if (isLabel)
        aim[at] = +!!isAim?.(transformPoint(toWorld, [at % width, Math.floor(at / width), 0]));
    });
    let [last, colour] = [0, 0];
    ids.forEach((id, at) => {
      if (id === 0) return;
      if (id !== last) [last, colour] = [id, pixelFor(byId.get(id)?.colour ?? defaultColour(id))];
      pixels[at] = blend(pixels[at], colour, 50);
      if (aim[at] && borders(aim, width, at, 2)) pixels[at] = BLACK;
      else if (aim[at] && borders(aim, width, at, 4)) pixels[at] = WHITE;
      else if (borders(ids, width, at, 1)) pixels[at] = blend(pixels[at], BLACK, 80);
    });
  }
  for (const [layer, source] of anatomy.labels) {
    const marked = plan.hazards.filter((each) => each.layer === layer).map(({ label }) => label);
    if (marked.length === 0) continue;
    const inside = among(idsOn(raster, source), withDescendants(source.table, marked));
    inside.forEach((isInside, at) => {
      if (!isInside) return;
      const isStripe = ((at % width) + Math.floor(at / width)) % 6 < 3;
      pixels[at] = isStripe || borders(inside, width, at, 1) ? HAZARD : WHITE;
    });
  }
  return pixels;
}
