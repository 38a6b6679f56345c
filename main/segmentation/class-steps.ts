import { maskWhere } from '../../core/labels/window.ts';
import { toFixed } from '../../core/transform/transform.ts';
import type { Anatomy, Step, Work } from './anatomy.ts';
import { namedMask } from './given.ts';
import { cortexRegion } from './morphometry/region.ts';
import { greyAndWhite } from './shares.ts';
import { cleanOf, priorsFor } from './tissue-steps.ts';
import { FIVE } from './tissue/classes.ts';
import { fiveClassesOf } from './tissue/five-classes.ts';

/** Where grey matter is cortex. Null if it is everywhere. */
function regionOf(earlier: Anatomy, { animal, kept, notes, context }: Work): Uint8Array | null {
  if (kept.region !== undefined) return kept.region;
  const toTemplate = toFixed(earlier.transform);
  const found = cortexRegion(greyAndWhite(earlier), animal.template, toTemplate, context);
  notes.push(found.note);
  return (kept.region = found.region ?? null);
}

export const separating: Step = {
  title: 'Separating nuclei and vessels',
  makes: ['fiveClasses'],
  cost: 1,
  run(earlier, work) {
    const priors = priorsFor(earlier, work);
    const fiveClasses = fiveClassesOf(earlier.tissue, cleanOf(earlier, work), priors, work.context);
    const { ids } = fiveClasses;
    const region = ids.includes(FIVE.deep) ? null : regionOf(earlier, work);
    for (let at = 0; region && at < ids.length; at++)
      if (ids[at] === FIVE.cortex && !region[at]) ids[at] = FIVE.deep;
    return { fiveClasses };
  },
};

export const findingVessels: Step = {
  title: 'Masking the vessels',
  makes: ['vessels'],
  cost: 0.1,
  run({ fiveClasses }) {
    const inside = maskWhere(fiveClasses.ids, (id) => id === FIVE.vessels);
    return { vessels: namedMask('vessels', fiveClasses, inside) };
  },
};

export const findingCortex: Step = {
  title: 'Masking the cortex',
  makes: ['cortex'],
  cost: 0.5,
  run(earlier, work) {
    const { fiveClasses, vessels } = earlier;
    const inside = maskWhere(fiveClasses.ids, (id) => id === FIVE.cortex);
    const region = work.given.fiveClasses ? null : regionOf(earlier, work);
    for (let at = 0; at < inside.length; at++)
      if (inside[at] && (vessels.ids[at] || region?.[at] === 0)) inside[at] = 0;
    return { cortex: namedMask('cortex', fiveClasses, inside) };
  },
};
