import { voxelVolumeMm3, type Grid } from '../geometry/grid.ts';
import type { RegistrationSettings } from './registration.ts';

export interface Preset {
  name: string;
  summary: string;
  settings: RegistrationSettings;
}

/** Settings worth trying side by side. Their lengths follow the voxels of the last level. */
export function presetsFor(moving: Grid, fixed: Grid): Preset[] {
  const voxelMm = Math.max(0.5, Math.cbrt(Math.min(voxelVolumeMm3(moving), voxelVolumeMm3(fixed))));
  const voxels = (count: number): number => Number((count * voxelMm).toPrecision(2));
  const preset = (name: string, summary: string, more: Partial<RegistrationSettings>): Preset => ({
    name,
    summary,
    settings: { type: 'nonlinear', metric: 'auto', ...more },
  });
  return [
    preset('default', 'What the images suggest.', {}),
    preset('stiff', 'A smoother warp, for noisy scans and lesions.', { smoothing: voxels(6) }),
    preset('supple', 'A warp that follows finer detail.', { smoothing: voxels(2.4) }),
    preset('mi', 'Mutual information, for unlike contrasts.', { metric: 'mi' }),
    preset('affine', 'No warp, as a baseline.', { type: 'affine' }),
  ];
}
