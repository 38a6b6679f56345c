import type { Atlas } from '../../../core/labels/atlas.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { CSF, FIVE, FIVE_CLASS_TABLE, GREY, WHITE } from './classes.ts';
import { priorOn, type Priors } from './priors.ts';

/** NMT v2's five classes from three, which may have been corrected by hand, and the corrected T1 on their grid. */
export function fiveClassesOf(
  tissue: Atlas,
  corrected: Volume,
  priors: Priors | null,
  context: Context,
): Atlas {
  const values = valuesOf(corrected, 0, false);
  const [grey, deep] = (['grey', 'deep'] as const).map((kind) =>
    priorOn(tissue.grid, priors, kind, context),
  );
  let [sum, count] = [0, 0];
  tissue.ids.forEach((id, at) => {
    if (id === WHITE && Number.isFinite(values[at])) [sum, count] = [sum + values[at], count + 1];
  });
  const ids = Uint8Array.from(tissue.ids, (id, at) => {
    if (id === GREY) return grey && deep && 2 * deep[at] > grey[at] ? FIVE.deep : FIVE.cortex;
    if (id === CSF) return values[at] > sum / count ? FIVE.vessels : FIVE.csf;
    return id === WHITE ? FIVE.white : 0;
  });
  return { grid: tissue.grid, header: tissue.header, ids, table: FIVE_CLASS_TABLE };
}
