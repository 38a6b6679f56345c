import { perAxis } from '../../geometry/affine.ts';
import { boundsMm, voxelSizeMm, type Grid } from '../../geometry/grid.ts';
import { frameOf, type Volume } from '../../volume.ts';
import { rounded } from '../../wording.ts';

/** By the measure below, the Yerkes19 head is 92 mm wide, and brains at twice their size 104 up. */
const WIDEST_HEAD_MM = 100;

/** The span from left to right of the brighter voxels, less the outermost hundredth of them. */
function widthInVoxels(volume: Volume): number {
  const { dims, affine } = volume.grid;
  const steps = [0, 4, 8].map((n) => Math.abs(affine[n]));
  const axis = steps.indexOf(Math.max(...steps));
  if (dims[axis] <= WIDEST_HEAD_MM) return 0;
  const data = frameOf(volume, 0);
  let sum = 0;
  for (let at = 0; at < data.length; at++) if (Number.isFinite(data[at])) sum += data[at];
  const mean = sum / data.length;
  const stride = [1, dims[0], dims[0] * dims[1]][axis];
  const counts = new Float64Array(dims[axis]);
  for (let at = 0; at < data.length; at++) {
    if (data[at] > mean) counts[Math.floor(at / stride) % dims[axis]]++;
  }
  let total = 0;
  const running = counts.map((count) => (total += count));
  const reaching = (share: number): number => running.findIndex((n) => n >= share * total);
  return reaching(0.995) - reaching(0.005);
}

/** FreeSurfer wants 1 mm voxels, so macaque scans are often given a header that claims them. */
export function falseSizeWarnings(volume: Volume): string[] {
  if (voxelSizeMm(volume.grid).some((size) => Math.abs(size - 1) > 0.001)) return [];
  const widthMm = widthInVoxels(volume);
  if (widthMm <= WIDEST_HEAD_MM) return [];
  return [
    `With 1 mm voxels its content is ${widthMm} mm wide, which is large for a macaque. If the header was changed to please FreeSurfer, every distance is wrong: check the voxel size.`,
  ];
}

export function widthWarnings(grid: Grid): string[] {
  const { min, max } = boundsMm(grid);
  const widthMm = Math.max(...perAxis((axis) => max[axis] - min[axis]));
  if (widthMm <= 1000 && widthMm >= 1) return [];
  return [
    `The volume is ${rounded(widthMm)} mm across, which is no head. Check its voxel size and units.`,
  ];
}
