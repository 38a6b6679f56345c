import { voxelCount } from '../../../core/geometry/grid.ts';
import type { Atlas, LabelArray } from '../../../core/labels/atlas.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import type { Tissue } from '../../../core/library/roles.ts';
import { rounded } from '../../../core/wording.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { imageLike, type Corrected } from '../bias/images.ts';
import { correctBias } from '../bias/n4.ts';
import {
  brainOf,
  gathered,
  scattered,
  sortedSample,
  spreadOf,
  thinned,
  type Brain,
} from './brain.ts';
import { channelAt, channelOf, type Channel } from './channel.ts';
import { GREY, perTissue, TISSUE_TABLE } from './classes.ts';
import { contrastOf, type TissueContrast } from './contrast.ts';
import { fitMixture, sharesOf, type TissueSettings } from './mixture.ts';
import { likeliest } from './posteriors.ts';
import { expectedIn, type Priors } from './priors.ts';
import { firstLevels } from './start.ts';
import { mendStrays } from './strays.ts';
import { levelledT1 } from './suitability.ts';
import { trustInPriors } from './trust.ts';

export type { TissueContrast, TissueSettings };

export const TISSUE_DEFAULTS: TissueSettings = { priorWeight: 1, smoothing: 0.3 };

export interface TissueInputs {
  t1: Volume;
  /** Further contrasts, such as a T2, aligned and on the T1's grid. */
  others?: Volume[];
  /** Not 0 in the brain, on the T1's grid. */
  mask: LabelArray;
  priors: Priors | null;
}

/** All on the T1's grid. */
export interface Tissues extends Pick<Corrected, 'corrected' | 'field'> {
  /** 1 CSF, 2 grey, 3 white. */
  tissue: Atlas;
  probabilities: Record<Tissue, Volume>;
  contrast: TissueContrast;
  /** What the priors counted for, which is less than was asked where they fit badly. */
  priorWeight: number;
  warnings: string[];
}

/** A field cannot be fitted to a contrast that covers less of the brain. */
const LEAST_COVER = 0.25;
const LOW_TRUST = 0.4;

function isUsable(brain: Brain, { measured }: Channel): boolean {
  const values = sortedSample(brain, measured);
  return values.length > LEAST_COVER * brain.sample.length && spreadOf(values) > 0;
}

/**
 * The classes' own field also evens out what is anatomy, such as the pallor of the visual cortex. That
 * helps to find them, but a corrected image must keep it. So N4 has the last word, within the tissue found.
 */
function withoutBias({ volume, zero }: Channel, ids: Uint8Array, context: Context): Corrected {
  const scan = zero
    ? imageLike(
        volume,
        valuesOf(volume, 0, false).map((value) => value - zero),
      )
    : volume;
  return correctBias(scan, context, { mask: maskWhere(ids, (id) => id >= GREY) });
}

/**
 * Expectation-maximisation with priors and a Markov field, in turn with bias correction (Seidlitz et
 * al. 2018, section 3.10). The levels and the fields are fitted to a thinned brain, and then label every voxel.
 */
export function classifyTissues(
  { t1, others = [], mask, priors: offered }: TissueInputs,
  settings: TissueSettings,
  context: Context,
): Tissues {
  const [brain, warnings] = [brainOf(t1, mask), [] as string[]];
  const few = thinned(brain);
  const first = channelOf(few, t1, false);
  const further = others
    .map((each) => channelOf(few, each, true))
    .filter((each) => isUsable(few, each));
  if (further.length < others.length)
    warnings.push('A further contrast is constant or misses most of the brain, and was not used.');
  if (first.zero)
    warnings.push(
      `The brain goes below 0, so ${rounded(-first.zero)} was added before the field was fitted.`,
    );

  const priors = settings.priorWeight > 0 ? offered : null;
  const expected = levelledT1(few, first, priors && expectedIn(few, priors, context), context);
  if (priors && !expected)
    warnings.push(
      "The template's priors do not fit the scan, and were not used. Check the alignment.",
    );
  const fitted = { brain: few, channels: [first, ...further], expected };
  const levels = fitMixture(fitted, firstLevels(few, first), settings, context);

  const channels = fitted.channels.map((channel) => channelAt(brain, channel));
  const observed = {
    brain,
    channels,
    expected: priors && expected && expectedIn(brain, priors, context),
  };
  const trust = trustInPriors(fitted, levels[0]);
  if (expected && trust < LOW_TRUST)
    warnings.push(
      "The template's priors fit the scan badly, and count for little. Check the alignment.",
    );
  const priorWeight = settings.priorWeight * trust;
  const shares = sharesOf(observed, levels, { ...settings, priorWeight }, context);
  mendStrays(observed, shares, levels[0]);

  const [size, own] = [voxelCount(t1.grid), likeliest(shares)];
  const ids = scattered(own, brain.inScan, new Uint8Array(size));
  const { corrected, field } = withoutBias(first, ids, context);
  const { contrast, warnings: doubts } = contrastOf(
    brain,
    gathered(corrected.data, brain.inScan),
    own,
  );
  return {
    tissue: { grid: t1.grid, header: field.header, ids, table: TISSUE_TABLE },
    probabilities: perTissue((tissue) =>
      imageLike(t1, scattered(shares[tissue], brain.inScan, new Float32Array(size))),
    ),
    ...{ corrected, field, contrast, priorWeight, warnings: [...warnings, ...doubts] },
  };
}
