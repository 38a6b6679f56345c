import { boundsMm, type Grid } from '../../../core/geometry/grid.ts';
import { idsIn, windowOn, type Window } from '../../../core/labels/window.ts';
import { boxOfMask } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { intensitiesOf } from '../../registration/intensities.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { DEEPEST_MM, heightsOf, latticeOver } from './outline.ts';

/** One head. The T2 lies where the T1 does in the world, on any grid. */
export interface Scans {
  t1: Volume;
  t2?: Volume;
}

/** An image, and the means to read it whatever its scale and shading. */
export interface Contrast {
  image: Image;
  /** The value of no signal. */
  floor: number;
  /** For each cell of the lattice, how far the brain nearby lies above the floor on average. */
  levels: Float32Array;
}

/** A mask's box, with what the scans show there. */
export interface Surroundings {
  window: Window;
  lattice: Grid;
  heights: Image;
  t1: Contrast;
  t2?: Contrast;
}

const [SPACING_MM, DETAIL_MM] = [0.5, 0.7];
/** The local mean is that of a few gyri, and leaves out the rim, which may be no brain. */
const [LEVEL_DETAIL_MM, RIM_MM] = [12, 1];

export function surroundingsOf(scans: Scans, inside: Uint8Array, context: Context): Surroundings {
  const box = boxOfMask(scans.t1.grid.dims, inside);
  if (!box) throw new Problem('The brain mask is empty.', 'Give a mask that lies on the scan.');
  const window = windowOn(scans.t1.grid, box, DEEPEST_MM + 1);
  const within = boundsMm(window);
  const lattice = latticeOver(within);
  const heights = heightsOf(window, idsIn(window, inside) as Uint8Array);
  const cellHeights = valuesOn(lattice, [], heights, NaN, context);
  const around = (values: Float32Array): Image =>
    shrink({ grid: lattice, values }, 3, context, { detailMm: LEVEL_DETAIL_MM });

  const contrastOf = (volume: Volume, role: 'T1' | 'T2'): Contrast => {
    const { slope, intercept } = volume.scale;
    const floor = intensitiesOf(volume, role).low * slope + intercept;
    const stored = valuesOf(volume, 0, false);
    // The blank around a resampled slab of T2 is no bone.
    const whole = {
      grid: volume.grid,
      values: role === 'T2' ? stored.map((v) => v || NaN) : stored,
    };
    const image = shrink(whole, SPACING_MM, context, { detailMm: DETAIL_MM, within });
    const sums = valuesOn(lattice, [], image, NaN, context);
    const weights = new Float32Array(sums.length);
    for (let at = 0; at < sums.length; at++) {
      weights[at] = +(cellHeights[at] < -RIM_MM && sums[at] > floor);
      sums[at] = weights[at] && sums[at] - floor;
    }
    const [{ grid, values }, totals] = [around(sums), around(weights)];
    const means = { grid, values: values.map((sum, at) => sum / totals.values[at]) };
    return { image, floor, levels: valuesOn(lattice, [], means, NaN, context) };
  };
  const [t1, t2] = [contrastOf(scans.t1, 'T1'), scans.t2 && contrastOf(scans.t2, 'T2')];
  return { window, lattice, heights, t1, t2 };
}
