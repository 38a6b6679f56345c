import { uprightPose } from '../../core/cortex/pose.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { Problem } from '../../core/problem.ts';
import { toFixed } from '../../core/transform/transform.ts';
import { buildSurfaces } from '../operations/cortex/building.ts';
import { resampleAtlas } from '../registration/resample.ts';
import type { Anatomy, Step, Work } from './anatomy.ts';
import { insideOf } from './given.ts';
import { refineCorticalAtlas } from './morphometry/atlas.ts';
import { regionalMeasures } from './morphometry/measures.ts';
import { modulatedMaps } from './morphometry/modulating.ts';
import { midlineOf, sidesByBank, sidesOn } from './morphometry/sides.ts';
import { corticalThickness, type Cortex } from './morphometry/thickness.ts';
import { cortexShares, tissueShares } from './shares.ts';

const cortexOf = (earlier: Anatomy, { kept, context }: Work): Cortex =>
  (kept.cortex ??= corticalThickness(cortexShares(earlier), context));

/** By the template's midline, as a scan's own header may put the animal in any pose. */
function sidesOf(earlier: Anatomy, work: Work): Uint8Array {
  const { animal, kept, context } = work;
  const [toTemplate, midlineMm] = [toFixed(earlier.transform), midlineOf(animal.template)];
  return (kept.sides ??= sidesByBank(
    sidesOn(animal.scan.grid, toTemplate, midlineMm, context),
    cortexOf(earlier, work),
  ));
}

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
  run(earlier, work) {
    const { animal, given, context } = work;
    const corrected = given.atlases ?? [];
    const fitted = (atlas: Atlas): Atlas =>
      refineCorticalAtlas(
        resampleAtlas(atlas, toFixed(earlier.transform), animal.scan, 0, context),
        cortexOf(earlier, work),
        sidesOf(earlier, work),
        context,
      );
    const atlases = animal.template.labels
      .filter(({ kind }) => kind === 'atlas')
      .map(
        (each) =>
          corrected.find(({ name }) => name === each.name) ?? {
            ...each,
            atlas: fitted(each.atlas),
          },
      );
    return { atlases: [...new Set([...atlases, ...corrected])] };
  },
};

export const measuringRegions: Step = {
  title: 'Measuring regions',
  makes: ['regions'],
  cost: 0.5,
  run(earlier, work) {
    const { atlases, thickness } = earlier;
    if (atlases.length === 0)
      work.omissions.push(`${work.animal.template.name} has no atlas, so no regions are measured.`);
    return {
      regions: atlases.flatMap((each) => regionalMeasures(each, thickness, sidesOf(earlier, work))),
    };
  },
};

export const modulating: Step = {
  title: "Carrying tissues to the template's space",
  makes: ['modulated'],
  cost: 1,
  run(earlier, { animal, settings, warnings, context }) {
    const { csf, grey, white } = modulatedMaps(
      tissueShares(earlier),
      earlier.transform,
      animal.template.image,
      settings.fwhmMm,
      context,
    );
    warnings.push(...grey.warnings, ...white.warnings);
    return { modulated: { csf: csf.volume, grey: grey.volume, white: white.volume } };
  },
};

export const buildingSurfaces: Step = {
  title: 'Building surfaces',
  makes: ['surfaces'],
  cost: 20,
  isWanted: ({ settings }) => settings.surfaces,
  run({ transform, fiveClasses, t2, vessels }, { findings, warnings, context }) {
    const wishes = { t2, vessels: insideOf(vessels), pose: uprightPose(toFixed(transform)) };
    const { outputs, data, report, failure } = buildSurfaces(fiveClasses, wishes, context);
    if (failure) throw new Problem(failure);
    findings.surfaces = data;
    warnings.push(...report.warnings);
    return { surfaces: outputs.out };
  },
};
