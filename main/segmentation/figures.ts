import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { TISSUES, type Tissue } from '../../core/library/roles.ts';
import { quantile } from '../../core/sampling.ts';
import { valuesOf } from '../registration/resample.ts';
import type { Anatomy } from './anatomy.ts';
import { countOf } from './bias/images.ts';
import { insideOf } from './given.ts';

/** The whole animal in a few numbers. Volumes count voxels by their class. */
export interface Figures {
  brainMm3: number;
  csfMm3: number;
  greyMm3: number;
  whiteMm3: number;
  cortexMm3: number;
  vesselsMm3: number;
  medianThicknessMm: number;
  areaMm2: number;
  /** Of the corrected image: white's mean over grey's, and their difference over the root of their summed variances. */
  whiteToGrey: number;
  contrastToNoise: number;
  /** The field's 99th percentile in the brain over its first. Null if the corrected image was given. */
  shading: number | null;
}

function momentsOf({
  tissue,
  corrected,
}: Anatomy): Record<Tissue, { count: number; mean: number; variance: number }> {
  const [values, { ids }] = [valuesOf(corrected, 0, false), tissue];
  const [counts, known, sums, squares] = [0, 1, 2, 3].map(() => new Float64Array(4));
  for (let at = 0; at < ids.length; at++) {
    const [id, value] = [ids[at], values[at]];
    if (id === 0) continue;
    counts[id]++;
    if (!Number.isFinite(value)) continue;
    known[id]++;
    sums[id] += value;
    squares[id] += value * value;
  }
  const [csf, grey, white] = TISSUES.map((_, n) => {
    const mean = sums[n + 1] / known[n + 1];
    return { count: counts[n + 1], mean, variance: squares[n + 1] / known[n + 1] - mean * mean };
  });
  return { csf, grey, white };
}

/** The thickness of each voxel that has one, in order. */
export function sortedThickness({ thickness }: Pick<Anatomy, 'thickness'>): Float32Array {
  const [values, held]: [Float32Array, number[]] = [valuesOf(thickness, 0, false), []];
  for (let at = 0; at < values.length; at++) if (values[at] > 0) held.push(values[at]);
  return new Float32Array(held).sort();
}

export function figuresOf(anatomy: Anatomy): Figures {
  const voxelMm3 = voxelVolumeMm3(anatomy.mask.grid);
  const { csf, grey, white } = momentsOf(anatomy);
  const [brain, thickness] = [insideOf(anatomy.mask), sortedThickness(anatomy)];
  const field = anatomy.field && valuesOf(anatomy.field, 0, false);
  return {
    brainMm3: countOf(brain) * voxelMm3,
    csfMm3: csf.count * voxelMm3,
    greyMm3: grey.count * voxelMm3,
    whiteMm3: white.count * voxelMm3,
    cortexMm3: thickness.length * voxelMm3,
    vesselsMm3: countOf(insideOf(anatomy.vessels)) * voxelMm3,
    medianThicknessMm: thickness[thickness.length >> 1],
    areaMm2: thickness.reduce((sum, mm) => sum + voxelMm3 / mm, 0),
    whiteToGrey: white.mean / grey.mean,
    contrastToNoise: (white.mean - grey.mean) / Math.sqrt(white.variance + grey.variance),
    shading: field ? quantile(field, 0.99, brain) / quantile(field, 0.01, brain) : null,
  };
}
