import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { describePosition, gridOfStack, LAYOUT_FIELDS } from '../../../core/building/layout.ts';
import { planeName, positionMm, seenFrom } from '../../../core/building/layout.ts';
import { GAP_RULES, inOrder, slicesOf } from '../../../core/building/numbering.ts';
import { counted, rounded } from '../../../core/wording.ts';
import { sizeOfSections, stackSections } from '../../building/stacking.ts';
import { operation } from '../operation.ts';
import { argumentList, requiredFlag } from '../ports.ts';
import { REVELEY } from './papers.ts';

const MOST_COLOURS_LISTED = 20;

export const labelsStack = operation({
  id: 'labels.stack',
  title: 'Stack sections',
  summary:
    'Stack coloured sections into a label volume, in the order of the numbers in their names.',
  paper: `${REVELEY}, step 1`,
  inputs: {
    sections: argumentList('sections', ''),
    colours: requiredFlag('colours', ''),
  },
  outputs: { out: 'labels' },
  parameters: z.object({
    ...LAYOUT_FIELDS,
    gaps: field(z.enum(GAP_RULES).default('refuse'), {
      label: 'Gaps',
      summary: 'Where the numbers skip, keep room for the missing sections or close up.',
    }),
    tolerance: field(z.number().min(0).max(127).default(0), {
      label: 'Tolerance',
      summary: "How far red, green and blue may each lie from a label's, out of 255.",
    }),
  }),
  run(inputs, { gaps, tolerance, ...layout }, context) {
    const sections = inOrder(inputs.sections.flatMap(({ value }) => value));
    const names = sections.map(({ name }) => name);
    const [slices, last] = [slicesOf(names, gaps), names.length - 1];
    const [width, height] = sizeOfSections(sections);
    const grid = gridOfStack(layout, [width, height, slices[last] + 1]);
    const colours = { entries: inputs.colours.value, tolerance };
    const stack = stackSections(sections, slices, grid, colours, context);
    const size = [width, height].map((pixels) => rounded(pixels * layout.pixel, 1)).join('×');
    const lines = [
      `${counted(names.length, `${planeName(layout)} section`)} of ${size} mm, seen from ${seenFrom(layout)}.`,
      ...[...new Set([0, last])].map(
        (n) => `${names[n]} lies at ${describePosition(layout, slices[n])}.`,
      ),
      ...stack.lines,
    ];
    return {
      outputs: { out: stack.atlas },
      data: {
        plane: planeName(layout),
        sections: names.map((name, n) => ({ name, positionMm: positionMm(layout, slices[n]) })),
        unknownColours: stack.unknown.slice(0, MOST_COLOURS_LISTED),
      },
      report: { lines, warnings: stack.warnings },
    };
  },
});
