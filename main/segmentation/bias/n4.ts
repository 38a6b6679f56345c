import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { valuesOf } from '../../registration/resample.ts';
import { SMOOTHNESS, splineFitter, type Smoothness } from './field.ts';
import { removeField, sampled, withSignal, type Corrected } from './images.ts';
import { splineOn } from './lattice.ts';
import { excessOver } from './sharpening.ts';

export interface BiasOptions extends Partial<Smoothness> {
  /** The voxels that the field is fitted to, such as the brain or its white matter. Else the foreground. */
  mask?: Uint8Array;
}

const SAMPLES = 25_000;
const LEVELS = [
  { coarser: 4, width: 0.3 },
  { coarser: 2, width: 0.2 },
  { coarser: 1, width: 0.15 },
];
const ROUNDS = 50;

/** N4 (Tustison et al. 2010). The field is applied to the whole of the scan's first volume. */
export function correctBias(
  scan: Volume,
  context: Context,
  { mask, ...given }: BiasOptions = {},
): Corrected {
  const { spacingMm, stiffnessMm } = { ...SMOOTHNESS, ...given };
  const image = { grid: scan.grid, values: valuesOf(scan, 0, false) };
  const inside = withSignal(image.values, mask);
  const { grid, values } = sampled(image, inside, SAMPLES, context);
  const floor = mask ? 0 : 0.1 * quantile(values, 0.98);
  const weights = values.map((value) => Number(value > floor));
  const used = [...weights.keys()].filter((at) => weights[at]);
  const [logs, ones] = [
    Float32Array.from(used, (at) => Math.log(values[at])),
    weights.filter(Boolean),
  ];
  let field: Float32Array = new Float32Array(values.length);
  let spline: Image | undefined;
  for (const { coarser, width } of LEVELS) {
    const smoothness = { spacingMm: coarser * spacingMm, stiffnessMm };
    const fit = splineFitter({ grid, values: weights }, smoothness, context);
    for (let round = 0; round < ROUNDS; round++) {
      const excess = excessOver(
        logs.map((log, n) => log - field[used[n]]),
        ones,
        width,
      );
      for (let n = 0; n < used.length; n++) field[used[n]] += excess[n];
      field = splineOn((spline = fit(field)), grid, context);
    }
  }
  return removeField(scan, splineOn(spline as Image, scan.grid, context), inside);
}
