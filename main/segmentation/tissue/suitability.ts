import { holdsLabels } from '../../../core/formats/atlas.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { intensitiesOf } from '../../registration/intensities.ts';

/** Refuses what can be told from an MRI before any alignment. `classifyTissues` refuses the rest. */
export function requireMri(scan: Volume): void {
  const remedy = 'Give a T1-weighted MRI.';
  if (intensitiesOf(scan, 'scan').isCt) throw new Problem('The scan is a CT.', remedy);
  if (holdsLabels(scan)) throw new Problem('The scan holds labels or a mask.', remedy);
}
