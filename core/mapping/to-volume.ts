import type { LabelArray } from '../labels/atlas.ts';
import type { Filling } from './filling.ts';

/** A hemisphere's voxels, and a number for each of its vertices. */
export interface Painted<Values> {
  filling: Filling;
  values: Values;
}

/** Of several prisms that have something for a voxel, that in which it lies most centrally gives it. */
function paint<Values>(
  voxels: LabelArray | Float32Array,
  hemispheres: readonly Painted<Values>[],
  valueAt: (hemisphere: Painted<Values>, first: number) => number,
): number {
  const offCentre = new Float32Array(voxels.length);
  let count = 0;
  for (const hemisphere of hemispheres) {
    const { voxels: places, depths } = hemisphere.filling;
    for (let n = 0; n < places.length; n++) {
      const at = places[n],
        rank = 1 + Math.abs(depths[n] - 0.5);
      if (offCentre[at] > 0 && offCentre[at] <= rank) continue;
      const value = valueAt(hemisphere, 3 * n);
      if (Number.isNaN(value)) continue;
      if (offCentre[at] === 0) count++;
      voxels[at] = value;
      offCentre[at] = rank;
    }
  }
  return count;
}

function heaviestLabel(
  { filling: { vertices, weights }, values }: Painted<Uint32Array>,
  first: number,
): number {
  let best = 0,
    most = -1;
  for (let corner = first; corner < first + 3; corner++) {
    const id = values[vertices[corner]];
    let weight = 0;
    for (let n = first; n < first + 3; n++) if (values[vertices[n]] === id) weight += weights[n];
    if (Math.abs(weight - most) < 1e-5 ? id > best : weight > most) [best, most] = [id, weight];
  }
  return best || NaN;
}

function interpolated(
  { filling: { vertices, weights }, values }: Painted<Float32Array>,
  first: number,
): number {
  let sum = 0,
    known = 0;
  for (let n = first; n < first + 3; n++) {
    if (!Number.isFinite(values[vertices[n]])) continue;
    sum += weights[n] * values[vertices[n]];
    known += weights[n];
  }
  return known >= 0.5 ? sum / known : NaN;
}

/** Gives each voxel the label with most weight among its prism's corners, and counts those that get one. */
export function paintLabels(ids: LabelArray, hemispheres: readonly Painted<Uint32Array>[]): number {
  return paint(ids, hemispheres, heaviestLabel);
}

/** The same with values, which are interpolated. A voxel nearer to missing ones is left as it is. */
export function paintValues(
  voxels: Float32Array,
  hemispheres: readonly Painted<Float32Array>[],
): number {
  return paint(voxels, hemispheres, interpolated);
}
