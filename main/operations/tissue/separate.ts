import { z } from 'zod';
import { Problem } from '../../../core/problem.ts';
import { comparableOn, remarksOnMask } from '../../registration/on-grid.ts';
import { FIVE, WHITE } from '../../segmentation/tissue/classes.ts';
import { fiveClassesOf } from '../../segmentation/tissue/five-classes.ts';
import { requireMri } from '../../segmentation/tissue/suitability.ts';
import { JUNG } from '../building/papers.ts';
import { operation } from '../operation.ts';
import { argument, onInput, requiredFlag } from '../ports.ts';
import { PRIOR_PORTS, priorsGiven, vesselsOf, volumesOf } from './inputs.ts';

const NO_NUCLEI = 'No template tells the cortex from other grey matter, so all of it is class 2.';
const BRIGHT_ONLY =
  'Only bright arteries in the brain mask, and those that the template has, are marked.';

export const tissueSeparate = operation({
  id: 'tissue.separate',
  title: 'Separate nuclei and vessels',
  summary:
    "Turn three tissue classes into NMT v2's five: 1 CSF, 2 cortex, 3 subcortical grey, 4 white, 5 vessels.",
  paper: JUNG,
  onScan: true,
  product: 'Five classes',
  inputs: {
    tissue: argument('labels', '1 CSF, 2 grey and 3 white. It gives the grid.'),
    image: requiredFlag('volume', 'The corrected T1.'),
    ...PRIOR_PORTS,
  },
  outputs: { out: 'any' },
  extras: { vessels: { label: 'Vessels', summary: 'Write the vessels as a mask, for planning.' } },
  parameters: z.object({}),
  run({ tissue, image, ...alignment }, _, context) {
    const stray = tissue.value.ids.find((id) => id > WHITE);
    if (stray || !tissue.value.ids.includes(WHITE)) {
      throw new Problem(
        `${tissue.path}: It holds ${stray ? `the value ${stray}` : 'no white matter'}.`,
        'Give 1 CSF, 2 grey and 3 white, as "earbar tissue classify" writes them.',
      );
    }
    const t1 = onInput(image, () => {
      requireMri(image.value);
      return comparableOn(image.value, tissue.value, 'T1', context);
    });
    const { priors, warnings } = priorsGiven(alignment, tissue, context);
    const five = onInput(tissue, () => fiveClassesOf(tissue.value, t1, priors, context));
    warnings.push(...remarksOnMask(image, tissue.value));
    if (!five.ids.includes(FIVE.deep)) warnings.push(NO_NUCLEI);
    const { classes, lines } = volumesOf(five);
    return {
      outputs: { out: { kind: 'labels' as const, value: five } },
      extras: { vessels: () => ({ kind: 'labels', value: vesselsOf(five) }) },
      data: { classes, warnings },
      report: { lines: [...lines, BRIGHT_ONLY], warnings },
    };
  },
});
