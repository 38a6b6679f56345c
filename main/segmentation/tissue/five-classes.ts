import type { Atlas } from '../../../core/labels/atlas.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { brainOf, gathered } from './brain.ts';
import { CSF, FIVE, FIVE_CLASS_TABLE, GREY, WHITE } from './classes.ts';
import { priorOn, type Priors } from './priors.ts';

/** Where the template has a vessel, CSF is taken for one even if the scan's blood is dark. */
const LIKELY_VESSEL = 0.3;

/**
 * NMT v2's five classes from three, which may have been corrected by hand, and the corrected T1 on their
 * grid. No intensity tells a nucleus from cortex, so without a template that does, all grey is cortex.
 */
export function fiveClassesOf(
  tissue: Atlas,
  corrected: Volume,
  priors: Priors | null,
  context: Context,
): Atlas {
  const values = valuesOf(corrected, 0, false);
  const { window, inWindow, inScan } = brainOf(corrected, tissue.ids);
  const [grey, deep, vessels] = (['nearGrey', 'nearDeep', 'vessels'] as const).map((kind) => {
    const prior = priorOn(window, priors, kind, context);
    return prior && gathered(prior, inWindow);
  });
  const [low, high] = [GREY, WHITE].map((wanted) =>
    quantile(
      values,
      0.5,
      maskWhere(tissue.ids, (id) => id === wanted),
    ),
  );
  const ids = new Uint8Array(values.length);
  inScan.forEach((at, n) => {
    const id = tissue.ids[at];
    if (id === WHITE) ids[at] = FIVE.white;
    else if (id === GREY) ids[at] = grey && deep && 2 * deep[n] > grey[n] ? FIVE.deep : FIVE.cortex;
    else if (id === CSF) {
      const isVessel = values[at] > (low + high) / 2 || (vessels && vessels[n] > LIKELY_VESSEL);
      ids[at] = isVessel ? FIVE.vessels : FIVE.csf;
    }
  });
  return { grid: tissue.grid, header: tissue.header, ids, table: FIVE_CLASS_TABLE };
}
