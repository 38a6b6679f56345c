import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { buildCortex } from '../../../core/cortex/building.ts';
import { classesOf } from '../../../core/cortex/classes.ts';
import { inflate } from '../../../core/cortex/inflating.ts';
import { thicknessMm } from '../../../core/cortex/measures.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import { counted } from '../../../core/wording.ts';
import type { Volume } from '../../../core/volume.ts';
import { maskOn, remarksOnMask } from '../../registration/on-grid.ts';
import { operation } from '../operation.ts';
import { onInput, argument, optionalFlag, type Named } from '../ports.ts';
import { figuresOf, reportOf } from './build-report.ts';
import { measureFiles, surfaceFile, wallFile } from './files.ts';
import { progressIn } from './progress.ts';

const BUILDING_SHARE = 0.85;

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
    maxThickness: field(z.number().min(1).max(10).default(5), {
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
  run({ segmentation, exclude, fill }, { maxThickness, midline, asIs, ...given }, context) {
    const atlas = segmentation.value;
    const classes = onInput(segmentation, () => classesOf(atlas, given));
    const [lines, warnings]: string[][] = [[], []];
    const onGrid = (mask?: Named<Volume>): Uint8Array | undefined => {
      if (!mask) return undefined;
      const inside = maskOn(mask.value, atlas, context);
      lines.push(...remarksOnMask(mask, atlas));
      if (!inside.includes(1))
        warnings.push(`${mask.path}: It marks no voxel of the segmentation.`);
      return inside;
    };
    const masks = { exclude: onGrid(exclude), fill: onGrid(fill) };
    const plan = { classes, ...masks, midlineMm: midline, thickestMm: maxThickness, asIs };
    const cortex = onInput(segmentation, () =>
      buildCortex(atlas, plan, progressIn(context, 0, BUILDING_SHARE)),
    );

    const share = (1 - BUILDING_SHARE) / cortex.hemispheres.length;
    const sides = cortex.hemispheres.map((hemisphere, n) => {
      const { side, white, mid, pial, wall } = hemisphere;
      const from = BUILDING_SHARE + n * share;
      const { inflated, sulcalDepthMm } = inflate(mid, 1, progressIn(context, from, from + share));
      const thickness = thicknessMm(white, pial);
      const files = [
        ...(['white', 'mid', 'pial'] as const).map((state) =>
          surfaceFile(hemisphere[state], state, side),
        ),
        surfaceFile(inflated, 'inflated', side),
        ...measureFiles(mid, sulcalDepthMm, thickness, side),
        wallFile(wall, side),
      ];
      return { files, figures: figuresOf(hemisphere, thickness) };
    });
    const [out, hemispheres] = [
      sides.flatMap(({ files }) => files),
      sides.map(({ figures }) => figures),
    ];
    const report = reportOf(plan, cortex, hemispheres);
    const { plane, hindbrainRemoved, nucleiFilled, crossing } = cortex;
    return {
      outputs: { out },
      data: {
        classes,
        midplane: plane,
        hindbrainRemoved,
        nucleiFilled,
        crossing,
        hemispheres,
        files: out.map(({ name }) => name),
      },
      report: { lines: [...lines, ...report.lines], warnings: [...warnings, ...report.warnings] },
      failure: crossing
        ? `The surfaces cross themselves at ${counted(crossing, 'point')}. Remove the specks from the segmentation, and build them again.`
        : undefined,
    };
  },
});
