import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { Problem } from '../../../core/problem.ts';
import { toFixed, type Space } from '../../../core/transform/transform.ts';
import type { Context } from '../../../native/control.ts';
import { countOf } from '../../segmentation/bias/images.ts';
import { namedMask } from '../../segmentation/given.ts';
import { FIVE } from '../../segmentation/tissue/classes.ts';
import { priorsOf, type Priors } from '../../segmentation/tissue/priors.ts';
import { ALIGNMENT_PORTS, doubtsOfDirection } from '../morphometry/alignment.ts';
import { optionalFlag, type InputsOf, type Named } from '../ports.ts';

export const PAPER = 'Seidlitz et al. (2018), NeuroImage 170:121, section 3.10';

export const PRIOR_PORTS = {
  transform: ALIGNMENT_PORTS.transform,
  template: optionalFlag('template', 'That template, whose tissue maps or classes are the priors.'),
};

export function priorsGiven(
  given: InputsOf<typeof PRIOR_PORTS>,
  scan: Named<Space>,
  context: Context,
): { priors: Priors | null; warnings: string[] } {
  const { transform, template } = given;
  if (transform && !template) {
    throw new Problem(
      `${transform.path}: It leads to no priors by itself.`,
      'Give its template with --template.',
    );
  }
  const warnings = doubtsOfDirection(given, scan);
  if (!template || !transform) return { priors: null, warnings };
  const priors = priorsOf(template.value, toFixed(transform.value), context);
  if (!priors)
    warnings.push(`${template.path} has no tissue maps or classes, so no priors were used.`);
  return { priors, warnings };
}

export function volumesOf({ grid, ids, table }: Atlas): {
  classes: { id: number; name: string; volumeMm3: number }[];
  lines: string[];
} {
  const classes = table.labels.map(({ id, name }) => ({
    id,
    name,
    volumeMm3: countOf(maskWhere(ids, (each) => each === id)) * voxelVolumeMm3(grid),
  }));
  const lines = classes.map(
    ({ id, name, volumeMm3 }) => `${id} ${name}: ${(volumeMm3 / 1000).toFixed(2)} ml`,
  );
  return { classes, lines };
}

export function vesselsOf(five: Atlas): Atlas {
  return namedMask(
    'vessels',
    five,
    maskWhere(five.ids, (id) => id === FIVE.vessels),
  );
}
