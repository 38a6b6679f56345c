import { distance, IDENTITY, transformPoint, type Affine } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre, voxelCount } from '../../core/geometry/grid.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import type { Registration } from '../../core/transform/registration.ts';
import { degreesBetween } from '../../core/transform/rigid.ts';
import { frameCount, frameOf, newVolume, type Volume } from '../../core/volume.ts';
import { rounded } from '../../core/wording.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { fitSpline, sampleValues } from '../../native/sampling.ts';
import { forEachSlab } from './carrying.ts';
import { register } from './register.ts';
import { valuesOf } from './resample.ts';

const MOST_SCANS = 64;
/** Scans that are this many times brighter or darker than the reference get a warning. */
const UNLIKE_GAIN = 1.5;
/** Two animals align rigidly too, with a match of about a third. So may very noisy repeats. */
const WEAK_MATCH = 0.45;

/** How one scan lies against the reference. A volume of several frames is as many scans. */
export interface Repeat {
  input: number;
  name: string;
  /** From the reference's space to the scan's. Null if it is left out. */
  affine: Affine | null;
  turnDegrees: number | null;
  /** At the middle of the reference. */
  shiftMm: number | null;
  match: number | null;
  /** Why it is left out. */
  problem: string | null;
}

export interface Average {
  volume: Volume;
  repeats: Repeat[];
  warnings: string[];
}

type Scan = Pick<Repeat, 'input' | 'name'> & { volume: Volume };

function aligned({ volume, ...named }: Scan, fixed: Volume, context: Context): Repeat {
  const still = { ...named, affine: IDENTITY, turnDegrees: 0, shiftMm: 0, match: 1, problem: null };
  const failed = (problem: string): Repeat => ({
    ...named,
    ...{ affine: null, turnDegrees: null, shiftMm: null, match: null, problem },
  });
  if (volume === fixed) return still;
  try {
    const channels = [{ moving: volume, fixed }];
    const from = (start?: Affine): Registration =>
      register({ channels, start }, { type: 'rigid', metric: 'auto' }, context);
    // Repeats mostly lie close, which spares the search for a pose.
    const near = from(IDENTITY);
    const isClose = near.assessment.verdict === 'good' && near.assessment.match >= WEAK_MATCH;
    const { rigid, found, assessment } = isClose ? near : from();
    if (assessment.verdict !== 'good') return failed('It could not be aligned surely.');
    if (!found.sameContrast) return failed('It has another contrast.');
    const middleMm = boxCentre(boundsMm(fixed.grid));
    const shiftMm = distance(middleMm, transformPoint(rigid, middleMm));
    const turnDegrees = degreesBetween(rigid, IDENTITY);
    return { ...still, affine: rigid, turnDegrees, shiftMm, match: assessment.match };
  } catch (error) {
    if (error instanceof Problem) return failed(messageOf(error));
    throw error;
  }
}

/** Each voxel is the mean of the scans that reach it. Also gives each scan's brightness against the reference. */
function meanOf(
  reference: Volume,
  others: [Volume, Affine][],
  interpolation: 'linear' | 'cubic',
  context: Context,
): { data: Float32Array; gains: number[] } {
  const own = valuesOf(reference, 0, false);
  const data = own.map((value) => (Number.isFinite(value) ? value : 0));
  const counts = new Uint8Array(voxelCount(reference.grid)).map((_, n) => +Number.isFinite(own[n]));
  const gains = others.map(([volume, affine]) => {
    const image = { grid: volume.grid, values: valuesOf(volume, 0, true) };
    // A spline would take a missing voxel for a dark one.
    const isCubic = interpolation === 'cubic' && image.values.every(Number.isFinite);
    if (isCubic) fitSpline(image, context);
    let [theirs, ours] = [0, 0];
    forEachSlab(reference.grid, [affine], context, (points, start, end) => {
      const values = new Float32Array(end - start);
      sampleValues(isCubic ? 'Spline' : 'Linear', image, points, NaN, values, context);
      for (let n = 0, at = start; at < end; n++, at++) {
        if (!Number.isFinite(values[n])) continue;
        data[at] += values[n];
        counts[at]++;
        theirs += Math.abs(values[n]);
        ours += Math.abs(own[at]) || 0;
      }
    });
    return theirs / ours;
  });
  for (let at = 0; at < data.length; at++) data[at] /= counts[at];
  return { data, gains };
}

/** Aligns repeated scans rigidly and averages them on the first one's grid, interpolating each of the others once. */
export function averageScans(
  inputs: readonly { name: string; value: Volume }[],
  interpolation: 'linear' | 'cubic',
  context: Context,
): Average {
  const scans = inputs.flatMap(({ name, value }, input) =>
    Array.from({ length: frameCount(value.header) }, (_, frame): Scan => {
      const volume = {
        ...value,
        header: { ...value.header, extraDims: [] },
        data: frameOf(value, frame),
      };
      return {
        input,
        volume,
        name: frameCount(value.header) > 1 ? `${name}, volume ${frame + 1}` : name,
      };
    }),
  );
  if (scans.length < 2 || scans.length > MOST_SCANS) {
    throw new Problem(
      `An average takes from 2 to ${MOST_SCANS} scans, not ${scans.length}.`,
      'Choose the repeats of one scan of one animal.',
    );
  }
  const against = ({ volume }: Scan): Repeat[] =>
    scans.map((scan, n) => {
      const repeat = aligned(scan, volume, context);
      reportProgress(context.control, n / scans.length);
      return repeat;
    });
  const agreeing = (all: Repeat[]): number => all.filter(({ affine }) => affine).length;
  let [reference, repeats] = [scans[0], against(scans[0])];
  const reasons = repeats.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : []));
  // If none fits the first, that may be the one that is spoilt.
  if (agreeing(repeats) < 2 && scans.length > 2)
    [reference, repeats] = [scans[1], against(scans[1])];
  if (agreeing(repeats) < 2) {
    throw new Problem(
      `No scan can be averaged with ${scans[0].name}. ${reasons.join(' ')}`,
      'Choose repeats of one scan of one animal, or open them apart.',
    );
  }
  const moved = repeats.flatMap(({ affine }, n) =>
    affine && scans[n] !== reference ? { ...scans[n], affine } : [],
  );
  const pairs = moved.map(({ volume, affine }): [Volume, Affine] => [volume, affine]);
  const { data, gains } = meanOf(reference.volume, pairs, interpolation, context);
  const warnings = [
    ...repeats.flatMap(({ name, problem }) =>
      problem ? `${name} is left out of the average. ${problem}` : [],
    ),
    ...repeats.flatMap(({ name, match }) =>
      (match ?? 1) < WEAK_MATCH
        ? `${name} is averaged in, but agrees only weakly with ${reference.name}. Check that it shows the same animal, and kept still.`
        : [],
    ),
    ...gains.flatMap((gain, n) =>
      gain > UNLIKE_GAIN || gain < 1 / UNLIKE_GAIN
        ? `${moved[n].name} is ${rounded(gain, 2)} times as bright as ${reference.name}, and weighs accordingly.`
        : [],
    ),
  ];
  const { grid, header } = reference.volume;
  const description = `Mean of ${moved.length + 1} rigidly aligned scans`;
  return { volume: newVolume(grid, data, { ...header, description }), repeats, warnings };
}
