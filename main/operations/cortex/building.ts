import { buildCortex, type Plan } from '../../../core/cortex/building.ts';
import { classesOf, type Classes } from '../../../core/cortex/classes.ts';
import { inflate } from '../../../core/cortex/inflating.ts';
import { thicknessMm } from '../../../core/cortex/measures.ts';
import { inPose, outOfPose } from '../../../core/cortex/pose.ts';
import type { Affine } from '../../../core/geometry/affine.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import type { Volume } from '../../../core/volume.ts';
import { counted } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { imageOn } from '../../registration/on-grid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { offCortex } from '../../segmentation/brain/off-cortex.ts';
import type { Result } from '../operation.ts';
import { figuresOf, reportOf } from './build-report.ts';
import { measureFiles, surfaceFile, wallFile } from './files.ts';
import { progressIn } from './progress.ts';

const BUILDING_SHARE = 0.85;
export const THICKEST_MM = 5;

export interface SurfaceWishes extends Partial<Omit<Plan, 'classes' | 'beyondPial'>> {
  /** Those that are not given are found by name or by the usual numbers. */
  classes?: Partial<Classes>;
  /** In the segmentation's space, on any grid. */
  t2?: Volume;
  /** On the segmentation's grid. Vessels with a class of their own need no mask. */
  vessels?: Uint8Array;
  /** A rigid move that stands the head upright. The sides are told there, and the surfaces come back. */
  pose?: Affine;
}

/** An animal's cortical surfaces from its tissue classes, as the files and the report of `surface build`. */
export function buildSurfaces(
  atlas: Atlas,
  { t2, vessels, pose, classes: given, ...wishes }: SurfaceWishes,
  context: Context,
): Result<{ out: FolderFile[] }> {
  const { thickestMm = THICKEST_MM, asIs = false, ...rest } = wishes;
  const classes = classesOf(atlas, { grey: [], white: [], deep: [], ...given });
  const values = t2 && valuesOf(imageOn(t2, atlas, context), 0, false);
  const off = values && offCortex(atlas, classes, values, context);
  const beyondPial =
    off && vessels ? off.mask.map((one, at) => one | vessels[at]) : (off?.mask ?? vessels);
  const plan = { ...rest, classes, thickestMm, asIs, beyondPial };
  const upright = pose ? inPose(atlas, pose) : atlas;
  const built = buildCortex(upright, plan, progressIn(context, 0, BUILDING_SHARE));
  const cortex = pose ? outOfPose(built, pose) : built;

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
      ...(off && { t2: { fluidMm3: off.fluidMm3, darkMm3: off.darkMm3 } }),
      hemispheres,
      files: out.map(({ name }) => name),
    },
    report: {
      lines: [...report.lines, ...(off?.lines ?? [])],
      warnings: [...report.warnings, ...(off?.warnings ?? [])],
    },
    failure: crossing
      ? `The surfaces cross themselves at ${counted(crossing, 'point')}. Remove the specks from the segmentation, and build them again.`
      : undefined,
  };
}
