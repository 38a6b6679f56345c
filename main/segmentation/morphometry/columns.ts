import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import { Line, mix } from './line.ts';
import { slownessIn, VOXELS_PER_REPORT, type Progress } from './marching.ts';
import { CLEAR, type Sheet } from './sheet.ts';

/** The straight way across the cortex through each voxel of a sheet. */
export interface Columns {
  /** Down to the white matter. */
  belowMm: Float32Array;
  /** Up to the CSF, or to where the opposite bank begins. */
  aboveMm: Float32Array;
  /** 1 if both ends were found, and less for a guess. */
  trust: Float32Array;
}

/** No macaque's cortex is as thick. A longer way runs along the sheet, or through a gyrus without white matter. */
export const THICKEST_MM = 6;
const STEPS_PER_VOXEL = 3;
const [GUESSED, GLANCING] = [0.002, 0.05];
/** A way that gains less height than this for each millimetre has left its own bank. */
const LEAST_RISE = 0.35;
/** The heights are true to about this. */
const SLACK_VOXELS = 0.05;

/** To where half is white matter, or to the middle of a blade too thin for that. NaN if it misses. */
function descend(line: Line, { white }: Sheet, heightMm: number): number {
  const step = line.voxelMm / STEPS_PER_VOXEL;
  const farthest = Math.min(THICKEST_MM, 1.25 * heightMm + line.voxelMm);
  for (let mm = 0, last = line.read(white, 0); mm < farthest; mm += step) {
    const next = line.read(white, -mm - step);
    if (next >= 0.5) return mm + (next > last ? (step * (0.5 - last)) / (next - last) : 0);
    if (next < last && last > 0.3 && mm > heightMm - line.voxelMm) return mm;
    last = next;
  }
  return NaN;
}

/** The way out starts a voxel lower, so that a ridge through the voxel itself is seen. */
const PAST = STEPS_PER_VOXEL;
/** At each step of the way out, the height and the cortex so far. */
const [heights, cortexMm]: number[][] = [[], []];

interface End {
  aboveMm: number;
  trust: number;
  /** How far the way had come, less the height that it had reached, before it met any CSF. */
  lagMm: number;
}

/** Adds up the cortex on the way out, as far as the CSF or the ridge between two banks. */
function ascend(line: Line, sheet: Sheet): End {
  const step = line.voxelMm / STEPS_PER_VOXEL;
  let peak = 0;
  let last = 0;
  let sum = 0;
  let lagMm = -Infinity;
  for (let k = 0; (k - PAST) * step < THICKEST_MM; k++) {
    const mm = (k - PAST) * step;
    const outside = line.read(sheet.outside, mm);
    if (k > PAST && (last > 0.97 || (outside < last && last > 0.5)))
      return { aboveMm: sum - cortexMm[PAST], trust: 1, lagMm };
    cortexMm[k] = sum += step * (1 - (outside + last) / 2);
    last = outside;
    heights[k] = line.read(sheet.heights, mm);
    if (heights[k] - heights[peak] > LEAST_RISE * (k - peak) * step) peak = k;
    if (peak === k && outside < CLEAR) lagMm = mm - heights[k];
    if (k < 2 * PAST || k - peak < PAST) continue;
    // Interpolation blunts the ridge, so its place is taken from the slopes on either side.
    const peakMm = (peak - PAST) * step;
    const before = line.read(sheet.heights, peakMm - line.voxelMm);
    const after = heights[peak + PAST];
    const shift = (after - before) / (2 * step * slownessIn(line.read(sheet.outside, peakMm)));
    const end = Math.max(0, peak + Math.max(-PAST / 2, Math.min(PAST / 2, shift)));
    return {
      aboveMm: mix(cortexMm[end | 0], cortexMm[(end | 0) + 1], end % 1) - cortexMm[PAST],
      trust: heights[peak] - after > 0.25 * line.voxelMm ? 1 : GLANCING,
      lagMm: Math.min(lagMm, peakMm - line.voxelMm - before),
    };
  }
  return { aboveMm: THICKEST_MM, trust: GUESSED, lagMm };
}

export function columnsOf(sheet: Sheet, onProgress: Progress): Columns {
  const [{ grid, offsets }, line] = [sheet, new Line(sheet.grid)];
  const [belowMm, aboveMm, trust] = [0, 1, 2].map(() => new Float32Array(offsets.length));
  const halfVoxelMm = Math.min(...voxelSizeMm(grid)) / 2;
  for (let n = 0; n < offsets.length; n++) {
    if (n % VOXELS_PER_REPORT === 0) onProgress(n / offsets.length);
    const heightMm = sheet.heights[offsets[n]];
    line.aim(sheet, n);
    const found = line.voxelMm > 0 ? descend(line, sheet, heightMm) : NaN;
    const end = line.voxelMm > 0 ? ascend(line, sheet) : undefined;
    const below = (belowMm[n] = Number.isNaN(found) ? heightMm : found);
    // A way that is longer than the height that it gains has slanted, or passed the mouth of a sulcus.
    const detourMm = Math.max(0, below + (end?.lagMm ?? 0) - SLACK_VOXELS * line.voxelMm);
    aboveMm[n] = end ? end.aboveMm - detourMm : halfVoxelMm;
    const isWhole = end && found >= 0 && !line.strayed && below + aboveMm[n] < THICKEST_MM;
    trust[n] = isWhole ? end.trust : GUESSED;
  }
  return { belowMm, aboveMm, trust };
}

/** For each voxel, a field of the box half way across its column. */
export function atMidDepth(sheet: Sheet, columns: Columns, field: Float32Array): Float32Array {
  const line = new Line(sheet.grid);
  return columns.belowMm.map((below, n) => {
    line.aim(sheet, n);
    return line.read(field, (columns.aboveMm[n] - below) / 2);
  });
}

/** For each voxel, where in the box its column meets the white matter. */
export function feetOf(sheet: Sheet, { belowMm }: Columns): Int32Array {
  const line = new Line(sheet.grid);
  return sheet.offsets.map((_, n) => {
    line.aim(sheet, n);
    return line.nearest(-belowMm[n]);
  });
}
