import { reportProgress, type Context } from '../../../native/control.ts';
import type { Brain } from './brain.ts';
import { levelsOf, type Channel, type Levels } from './channel.ts';
import { localExcess, scaleTowards, type Scale } from './evidence.ts';
import { likeliest, posteriorsOf, type Shares } from './posteriors.ts';
import type { Expected } from './priors.ts';
import { refitToClasses } from './shading.ts';

export interface TissueSettings {
  /** The power of the priors: 1 is Bayes' rule, and 0 leaves them out. */
  priorWeight: number;
  /** What a neighbour of the same class adds to the logarithm of a class's odds. */
  smoothing: number;
}

/** What is known at a brain's voxels. The first channel is the T1. */
export interface Observed {
  brain: Brain;
  channels: Channel[];
  expected: Expected | null;
}

const ROUNDS = 4;
/** No template rules a class out. */
const LEAST_PRIOR = 0.02;
/** Blurred priors and the Markov field both wear a thin blade of white down, so its border lies short of half. */
const BORDER = { csf: 0.5, white: 0.42, whiteWithoutPriors: 0.45 };
/** No prior takes a border past these, so a voxel that looks like pure tissue is called that tissue. */
const [LOWEST, HIGHEST] = [0.12, 0.88];

/**
 * Myelin makes visual and motor cortex pale, and the cerebellum's folia are too thin to reach white's
 * level. So the border follows the intensity where the priors expect it, or else the grey around.
 */
function whiteBorders(
  { brain, expected }: Observed,
  pale: Scale,
  weight: number,
  context: Context,
): Float32Array {
  const borders = new Float32Array(pale.places.length);
  if (weight < 1) {
    const isGrey = pale.places.map((place) => Number(Math.abs(place) < 0.5));
    localExcess(brain, pale, isGrey, 10, context).forEach((more, n) => {
      borders[n] = (1 - weight) * (BORDER.whiteWithoutPriors + more);
    });
  }
  if (expected) {
    const { grey, white, deep } = expected;
    const onBorder = white.map((share, n) => share * grey[n]);
    localExcess(brain, pale, onBorder, 4, context).forEach((more, n) => {
      borders[n] += weight * (BORDER.white + more * (0.5 + (deep && more < 0 ? deep[n] : 0)));
    });
  }
  return borders;
}

/** The logarithms of the odds against grey. They take over the scale's places. */
function oddsOf(
  other: 'csf' | 'white',
  { places, precisions }: Scale,
  borders: Float32Array | null,
  expected: Expected | null,
  priorWeight: number,
): Float32Array {
  const [own, grey, usual] = [expected?.[other], expected?.grey, BORDER[other]];
  for (let n = 0; n < places.length; n++) {
    const before = own && grey ? Math.log((own[n] + LEAST_PRIOR) / (grey[n] + LEAST_PRIOR)) : 0;
    const border = (borders ? borders[n] : usual) - (priorWeight * before) / precisions[n];
    places[n] = precisions[n] * (places[n] - Math.max(LOWEST, Math.min(HIGHEST, border)));
  }
  return places;
}

/** The expectation step, by the channels that have levels. */
export function sharesOf(
  observed: Observed,
  levels: Levels[],
  { priorWeight, smoothing }: TissueSettings,
  context: Context,
): Shares {
  const { brain, channels, expected } = observed;
  const pale = scaleTowards('white', channels, levels);
  const borders = whiteBorders(observed, pale, expected ? priorWeight : 0, context);
  const white = oddsOf('white', pale, borders, expected, priorWeight);
  const csf = oddsOf('csf', scaleTowards('csf', channels, levels), null, expected, priorWeight);
  return posteriorsOf(brain, { csf, white }, smoothing);
}

/** Expectation-maximisation of the classes' levels, in turn with each channel's field. */
export function fitMixture(
  observed: Observed,
  start: Levels,
  settings: TissueSettings,
  context: Context,
): Levels[] {
  const { brain, channels, expected } = observed;
  const deep = expected?.deep ?? null;
  let levels = [start];
  for (let round = 1; round <= ROUNDS; round++) {
    const shares = sharesOf(observed, levels, settings, context);
    const ids = likeliest(shares);
    levels = channels.map((channel) => {
      refitToClasses(brain, channel, shares, levelsOf(brain, channel, ids, deep), deep, context);
      return levelsOf(brain, channel, ids, deep);
    });
    reportProgress(context.control, (0.6 * round) / ROUNDS);
  }
  return levels;
}
