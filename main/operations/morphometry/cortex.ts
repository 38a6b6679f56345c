import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import type { Report } from '../../../core/api/operation.ts';
import { classesOf, type Classes } from '../../../core/cortex/classes.ts';
import type { LabelArray } from '../../../core/labels/atlas.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { Problem } from '../../../core/problem.ts';
import { toFixed, type Space } from '../../../core/transform/transform.ts';
import type { Volume } from '../../../core/volume.ts';
import { listed } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { imageOn, maskOn, remarksOnMask } from '../../registration/on-grid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { cortexRegion, regionByLayout } from '../../segmentation/morphometry/region.ts';
import type { Region } from '../../segmentation/morphometry/region.ts';
import type { Shares } from '../../segmentation/morphometry/ribbon.ts';
import { corticalThickness, type Cortex } from '../../segmentation/morphometry/thickness.ts';
import { likeliestOf } from '../../segmentation/shares.ts';
import { CSF, GREY, WHITE } from '../../segmentation/tissue/classes.ts';
import { argument, onInput, optionalFlag, type InputsOf, type Named } from '../ports.ts';
import { ALIGNMENT_PORTS, doubtsOfDirection } from './alignment.ts';

export const CORTEX_PORTS = {
  tissue: argument('labels', "Tissue classes: NMT v2's five, or 1 CSF, 2 grey and 3 white."),
  greyProbability: optionalFlag('volume', 'With the next, it places the borders within voxels.'),
  whiteProbability: optionalFlag('volume', 'The probability of white matter.'),
  cortex: optionalFlag('volume', 'A mask outside which grey matter is no cortex.'),
  ...ALIGNMENT_PORTS,
};

const classField = (label: string, what: string): z.ZodDefault<z.ZodArray<z.ZodNumber>> =>
  field(z.array(labelIdSchema).default([]), {
    label,
    summary: `The values of ${what}. Without any, by name or by the usual numbers.`,
    of: 'tissue',
    whenEmpty: 'Found by itself',
    advanced: true,
  });

export const CORTEX_PARAMETERS = z.object({
  grey: classField('Grey', 'grey matter'),
  white: classField('White', 'white matter'),
  deep: classField('Deep grey', 'grey matter that is no cortex'),
  asIs: field(z.boolean().default(false), {
    label: 'As it is',
    summary: 'Do not look for a cerebellum or nuclei where nothing else marks the cortex.',
    advanced: true,
  }),
});

type Given = InputsOf<typeof CORTEX_PORTS>;

/** Programs store certainty as 1, 100, 255 or 1000. */
const CERTAINTIES = [1, 100, 255, 1000];

function probabilitiesOn(map: Named<Volume>, onto: Space, context: Context): Float32Array {
  const values = valuesOf(imageOn(map.value, onto, context), 0, false);
  const most = values.reduce((top, value) => (value > top ? value : top), 0);
  const whole = CERTAINTIES.find((each) => most > 0.5 * each && most <= 1.05 * each);
  if (whole) return whole === 1 ? values : values.map((value) => value / whole);
  throw new Problem(
    `${map.path}: Its largest value among the tissue classes is ${most}, so it is no probability.`,
    'Give a map that runs from 0 to 1, in the space of the classes.',
  );
}

/** Classes can be corrected by hand and probabilities cannot, so where they disagree the class counts in full. */
function heeding(ids: LabelArray, classes: Classes, shares: Shares): Shares {
  const [grey, white] = [shares.grey.slice(), shares.white.slice()];
  const greys = [...classes.grey, ...classes.deep];
  for (let at = 0, last = -1, own = CSF; at < ids.length; at++) {
    if (ids[at] !== last) {
      last = ids[at];
      own = classes.white.includes(last) ? WHITE : greys.includes(last) ? GREY : CSF;
    }
    if (own === likeliestOf(grey[at], white[at])) continue;
    grey[at] = +(own === GREY);
    white[at] = +(own === WHITE);
  }
  return { ...shares, grey, white };
}

function regionOf(
  { cortex, template, transform }: Given,
  shares: Shares,
  asIs: boolean,
  context: Context,
): Region {
  if (cortex)
    return {
      region: maskOn(cortex.value, shares, context),
      note: `${cortex.name} marks the cortex.`,
    };
  if (shares.region) return { region: shares.region, note: 'The deep grey is left out.' };
  if (template && transform)
    return cortexRegion(shares, template.value, toFixed(transform.value), context);
  return asIs ? { note: 'All grey matter is taken for cortex.' } : regionByLayout(shares, context);
}

export function measuredCortex(
  given: Given,
  { asIs, ...stated }: z.output<typeof CORTEX_PARAMETERS>,
  context: Context,
): { cortex: Cortex; report: Report } {
  const { tissue, greyProbability, whiteProbability } = given;
  const { grid, header, ids } = tissue.value;
  if (!greyProbability !== !whiteProbability)
    throw new Problem(
      'Only one probability is given.',
      'Give those of grey and white matter, or neither.',
    );
  const warnings = doubtsOfDirection(given, tissue);
  const classes = onInput(tissue, () => classesOf(tissue.value, stated));
  const sharesOf = (own: number[], map?: Named<Volume>): Shares['grey'] =>
    map ? probabilitiesOn(map, tissue.value, context) : maskWhere(ids, (id) => own.includes(id));
  const read = {
    ...{ grid, header },
    grey: sharesOf(classes.grey, greyProbability),
    white: sharesOf(classes.white, whiteProbability),
    region:
      classes.deep.length > 0 ? maskWhere(ids, (id) => !classes.deep.includes(id)) : undefined,
  };
  const shares = greyProbability ? heeding(ids, classes, read) : read;
  return onInput(tissue, () => {
    const { region, note } = regionOf(given, shares, asIs, context);
    const cortex = corticalThickness({ ...shares, region }, context);
    const lines = [
      ...[greyProbability, whiteProbability, given.cortex].flatMap((each) =>
        each ? remarksOnMask(each, tissue.value) : [],
      ),
      `Takes ${listed(classes.grey)} for grey matter and ${listed(classes.white)} for white. ${note}`,
    ];
    return { cortex, report: { lines, warnings: [...warnings, ...cortex.warnings] } };
  });
}
