import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import type { Volume } from '../../../core/volume.ts';
import { maskOn, remarksOnMask } from '../../registration/on-grid.ts';
import { operation } from '../operation.ts';
import { onInput, argument, optionalFlag, type Named } from '../ports.ts';
import { buildSurfaces, THICKEST_MM } from './building.ts';

const idsOf = (label: string, summary: string): z.ZodDefault<z.ZodArray<z.ZodNumber>> =>
  field(z.array(labelIdSchema).default([]), {
    label,
    summary,
    of: 'segmentation',
    whenEmpty: 'Found by itself',
  });

export const surfaceBuild = operation({
  id: 'surface.build',
  title: 'Build cortical surfaces',
  summary:
    "Write each hemisphere's white, mid, pial and inflated surface, with its measures and medial wall.",
  paper: 'Seidlitz et al. (2018), NeuroImage 170:121, sections 2.5 and 3.7',
  inputs: {
    segmentation: argument(
      'labels',
      "Tissue classes: NMT v2's five, or 1 CSF, 2 grey and 3 white.",
    ),
    exclude: optionalFlag('volume', 'A mask of what to leave out, such as the cerebellum.'),
    fill: optionalFlag(
      'volume',
      'A mask of what lies within the white surface, such as ventricles and nuclei.',
    ),
    t2: optionalFlag(
      'volume',
      'A T2 in the same space, which keeps the pial surface out of CSF, veins and dura.',
    ),
    vessels: optionalFlag('volume', 'A mask of vessels, which the pial surface keeps out of.'),
  },
  outputs: { out: 'folder' },
  parameters: z.object({
    grey: idsOf('Grey', 'The values of grey matter. Without any, by name or by the usual numbers.'),
    white: idsOf(
      'White',
      'The values of white matter. Without any, by name or by the usual numbers.',
    ),
    deep: idsOf(
      'Deep grey',
      'The values of grey matter that is no cortex, if it has a class of its own.',
    ),
    maxThickness: field(z.number().min(1).max(10).default(THICKEST_MM), {
      label: 'Greatest thickness',
      summary: 'The pial surface goes no farther from the white.',
      unit: 'mm',
      advanced: true,
    }),
    midline: field(z.number().optional(), {
      label: 'Midline',
      summary:
        'The x of the plane between the hemispheres. Without it, 0 if they mirror there, or else the plane where they do.',
      unit: 'mm',
      advanced: true,
    }),
    asIs: field(z.boolean().default(false), {
      label: 'As it is',
      summary:
        'Do not look for a brainstem, a cerebellum or nuclei, as the masks or the classes settle them.',
      advanced: true,
    }),
  }),
  run(
    { segmentation, exclude, fill, t2, vessels },
    { maxThickness, midline, asIs, ...classes },
    context,
  ) {
    const atlas = segmentation.value;
    const [lines, warnings]: string[][] = [[], []];
    const onGrid = (mask?: Named<Volume>): Uint8Array | undefined => {
      if (!mask) return undefined;
      const inside = maskOn(mask.value, atlas, context);
      lines.push(...remarksOnMask(mask, atlas));
      if (!inside.includes(1))
        warnings.push(`${mask.path}: It marks no voxel of the segmentation.`);
      return inside;
    };
    const masks = { exclude: onGrid(exclude), fill: onGrid(fill), vessels: onGrid(vessels) };
    const wishes = {
      classes,
      ...masks,
      t2: t2?.value,
      midlineMm: midline,
      thickestMm: maxThickness,
      asIs,
    };
    const { report, ...built } = onInput(segmentation, () => buildSurfaces(atlas, wishes, context));
    return {
      ...built,
      report: { lines: [...lines, ...report.lines], warnings: [...warnings, ...report.warnings] },
    };
  },
});
