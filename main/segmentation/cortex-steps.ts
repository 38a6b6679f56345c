import { maskWhere } from '../../core/labels/window.ts';
import { Problem } from '../../core/problem.ts';
import { toFixed } from '../../core/transform/transform.ts';
import { buildSurfaces } from '../operations/cortex/building.ts';
import { resampleAtlas, valuesOf } from '../registration/resample.ts';
import type { Anatomy, Step, Work } from './anatomy.ts';
import { insideOf } from './given.ts';
import type { Shares } from './morphometry/ribbon.ts';
import { corticalThickness, type Cortex } from './morphometry/thickness.ts';
import { GREY, WHITE } from './tissue/classes.ts';

/** Where a class or the cortex was painted against the probabilities, the paint counts in full. */
function sharesOf({ tissue, probabilities, cortex }: Anatomy): Shares {
  const { grid, header, ids } = tissue;
  const region = insideOf(cortex);
  const [grey, white] = (['grey', 'white'] as const).map((name) =>
    probabilities ? valuesOf(probabilities[name], 0, true) : new Float32Array(ids.length),
  );
  for (let at = 0; at < ids.length; at++) {
    const id = region[at] ? GREY : ids[at];
    const [g, w] = [grey[at], white[at]];
    const likeliest = w > g && 2 * w + g > 1 ? WHITE : 2 * g + w >= 1 ? GREY : 0;
    if (likeliest === (id < GREY ? 0 : id)) continue;
    grey[at] = +(id === GREY);
    white[at] = +(id === WHITE);
  }
  return { grid, header, grey, white, region };
}

const cortexOf = (earlier: Anatomy, { kept, context }: Work): Cortex =>
  (kept.cortex ??= corticalThickness(sharesOf(earlier), context));

export const measuringCortex: Step = {
  title: 'Measuring the cortex',
  makes: ['thickness', 'curvature', 'area'],
  cost: 4,
  run(earlier, work) {
    const { thickness, curvature, area, warnings } = cortexOf(earlier, work);
    work.warnings.push(...warnings);
    return { thickness, curvature, area };
  },
};

export const carryingAtlases: Step = {
  title: 'Carrying the atlases',
  makes: ['atlases'],
  cost: 2,
  run({ transform }, { animal: { scan, template }, given, warnings, context }) {
    const corrected = given.atlases ?? [];
    const own = template.labels.filter(({ kind }) => kind === 'atlas');
    if (own.length + corrected.length === 0)
      warnings.push(`${template.name} has no atlas, so no regions are measured.`);
    const atlases = own.map(
      (each) =>
        corrected.find(({ name }) => name === each.name) ?? {
          ...each,
          atlas: resampleAtlas(each.atlas, toFixed(transform), scan, 0, context),
        },
    );
    return { atlases: [...new Set([...atlases, ...corrected])] };
  },
};

export const buildingSurfaces: Step = {
  title: 'Building surfaces',
  makes: ['surfaces'],
  cost: 20,
  isWanted: ({ settings }) => settings.surfaces,
  run({ fiveClasses, t2, vessels }, { findings, warnings, context }) {
    const wishes = { t2, vessels: maskWhere(vessels.ids, (id) => id !== 0) };
    const { outputs, data, report, failure } = buildSurfaces(fiveClasses, wishes, context);
    if (failure) throw new Problem(failure);
    findings.surfaces = data;
    warnings.push(...report.warnings);
    return { surfaces: outputs.out };
  },
};
