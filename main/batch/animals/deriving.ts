import { composite } from '../../../core/display/composite.ts';
import { orientationOf, rasterAround, wholeRect } from '../../../core/display/raster.ts';
import { compose, invert } from '../../../core/geometry/affine.ts';
import { boxCentre } from '../../../core/geometry/grid.ts';
import { boxOfMask, maskOf } from '../../../core/mask.ts';
import { turnAndScales } from '../../../core/transform/rigid.ts';
import type { Verdict } from '../../../core/transform/transform.ts';
import type { Context } from '../../../native/control.ts';
import { pngAddress } from '../../alignment/png.ts';
import { imageCoat, labelCoat, rangeOf } from '../../alignment/qc-pictures.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { runOnFiles, type FileRun } from '../../jobs/on-files.ts';
import type { JobResult } from '../task.ts';
import { asDerivatives, type Naming } from './derivatives.ts';
import { KINDS, type ScanReport } from './kinds.ts';

export interface Deriving extends Omit<Naming, 'template'> {
  run: FileRun;
}

/** What the group's table and page need of a scan. */
export interface Summary {
  template: string;
  verdict: Verdict;
  reasons: string[];
  warnings: string[];
  measures: Record<string, number | null>;
  /** The addresses of pictures that hold themselves. */
  thumbnails: string[];
}

const [PIXELS, FIELD_MM] = [96, 90];

/** Three slices of the brain, upright, at one scale for all animals. */
function thumbnailsOf(files: readonly FolderFile[]): string[] {
  const [brain, transform, classes] = ['brain.nii.gz', '.', 'tissue5.nii.gz'].map((wanted) =>
    files.find(({ name }) => name === wanted),
  );
  if (brain?.kind !== 'volume' || transform?.kind !== 'transform' || !transform.value) return [];
  const { dims, affine } = brain.value.grid;
  const grid = {
    dims,
    affine: compose(invert(turnAndScales(transform.value.affine).turn), affine),
  };
  const box = boxOfMask(dims, maskOf(brain.value), grid.affine);
  if (!box) return [];
  const overlay = classes?.kind === 'labels' ? [labelCoat(classes.value, grid, 0.45, 0.45)] : [];
  const coats = [imageCoat(brain.value, grid, rangeOf(brain.value)), ...overlay];
  const [x, y, z] = boxCentre(box);
  return ([1, 2, 0] as const).map((normal) => {
    // The midline shows little cortex.
    const centreMm: [number, number, number] = [
      normal === 0 ? x - 10 : x,
      y,
      normal === 2 ? z + 5 : z,
    ];
    const raster = rasterAround(orientationOf(normal, false), centreMm, FIELD_MM / PIXELS, [
      PIXELS,
      PIXELS,
    ]);
    const pixels = new Int32Array(PIXELS * PIXELS);
    composite(pixels, raster, wholeRect(raster), coats);
    return pngAddress(pixels, PIXELS, PIXELS);
  });
}

/** Runs an operation on one scan, and writes what it makes as BIDS derivatives. */
export async function deriveScan(
  { run, ...naming }: Deriving,
  context: Context,
): Promise<JobResult> {
  let thumbnails: string[] = [];
  const { data, report, written, failure } = await runOnFiles(run, context, (files, made) => {
    thumbnails = thumbnailsOf(files);
    return asDerivatives(files, { ...naming, template: (made as ScanReport).template });
  });
  const own = data as ScanReport;
  const { verdict = 'good', reasons = [] } = own.assessment ?? own;
  const measures = (KINDS[run.operation]?.measures ?? []).map(
    ({ name, of }) => [name, of(own) ?? null] as const,
  );
  const value: Summary = {
    ...{ template: own.template.name, verdict, reasons, warnings: report.warnings, thumbnails },
    measures: verdict === 'failed' ? {} : Object.fromEntries(measures),
  };
  return { written, value, failure };
}
