import { voxelCount, voxelSizeMm, voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { offsetInWhole } from '../../../core/labels/window.ts';
import { newHeader, newVolume, type Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { progressIn } from '../../operations/cortex/progress.ts';
import { headerOn } from '../../registration/resample.ts';
import { columnsOf, THICKEST_MM, type Columns } from './columns.ts';
import { curvaturesPerMm } from './curvature.ts';
import { ribbonOf, type Shares } from './ribbon.ts';
import { sheetOf, type Sheet } from './sheet.ts';
import { smoothInBank } from './smoothing.ts';

/** The volumes lie on the tissues' grid, and are 0 outside the cortex. */
export interface Cortex {
  /** In millimetres. */
  thickness: Volume;
  /** Mean curvature of the mid surface per millimetre, positive in sulci. */
  curvature: Volume;
  /** The mm² of the mid surface that each voxel stands for. */
  area: Volume;
  summary: { medianThicknessMm: number; volumeMm3: number; areaMm2: number };
  warnings: string[];
  /** What `refineCorticalAtlas` works on. */
  sheet: Sheet;
  columns: Columns;
}

const BLUR_MM = 0.6;
const THINNEST_MM = 0.2;
const LEAST_MEASURED = 0.5;

function volumeOf(space: Shares, sheet: Sheet, values: Float32Array, what: string): Volume {
  const data = new Float32Array(voxelCount(space.grid));
  sheet.offsets.forEach((at, n) => (data[offsetInWhole(sheet.grid, at)] = values[n]));
  return newVolume(space.grid, data, headerOn(space, newHeader(space.grid, what)));
}

/** Thickness, curvature and area. Two banks that touch are parted where the fronts from their white matter meet. */
export function corticalThickness(shares: Shares, context: Context): Cortex {
  const sheet = sheetOf(ribbonOf(shares), progressIn(context, 0, 0.45));
  const columns = columnsOf(sheet, progressIn(context, 0.45, 0.75));
  const { belowMm, aboveMm, trust } = columns;
  const lengths = belowMm.map((mm, n) =>
    Math.max(THINNEST_MM, Math.min(THICKEST_MM, mm + aboveMm[n])),
  );
  const sigmaMm = Math.max(BLUR_MM, ...voxelSizeMm(shares.grid));
  const thickness = smoothInBank(sheet, lengths, trust, sigmaMm, progressIn(context, 0.75, 0.85));
  const curvature = curvaturesPerMm(sheet, columns, progressIn(context, 0.85, 1));
  const voxelMm3 = voxelVolumeMm3(shares.grid);
  const area = thickness.map((mm) => voxelMm3 / mm);
  const measured = trust.reduce((sum, each) => sum + Math.floor(each), 0) / trust.length;
  const doubt = `Only ${rounded(100 * measured, 0)}% of the cortex lies on a clear way from white matter to its surface, so the thickness is doubtful. Check the tissue classes.`;
  return {
    thickness: volumeOf(shares, sheet, thickness, 'Cortical thickness (mm)'),
    curvature: volumeOf(shares, sheet, curvature, 'Mean curvature (1/mm)'),
    area: volumeOf(shares, sheet, area, 'Cortical area (mm2)'),
    summary: {
      medianThicknessMm: thickness.slice().sort()[thickness.length >> 1],
      volumeMm3: thickness.length * voxelMm3,
      areaMm2: area.reduce((sum, mm2) => sum + mm2, 0),
    },
    warnings: measured < LEAST_MEASURED ? [doubt] : [],
    ...{ sheet, columns },
  };
}
