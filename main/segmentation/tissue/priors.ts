import { classesOf } from '../../../core/cortex/classes.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { TISSUES, type Tissue } from '../../../core/library/roles.ts';
import { Problem } from '../../../core/problem.ts';
import type { Template, TemplateLabels } from '../../../core/template.ts';
import type { Mapping } from '../../../core/transform/transform.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { CSF, FIVE } from './classes.ts';

/** `deep` is the part of `grey` that is no cerebral cortex. */
type Kind = Tissue | 'deep' | 'vessels';
type Maps = Partial<Record<Kind, Image>>;

/** Probabilities in a template's space, and the way there from the scan's. */
export interface Priors {
  maps: Maps;
  toTemplate: Mapping;
}

/** A segmentation is blurred by about the error of an alignment. */
const DETAIL_MM = 1.5;

function idsOf({ atlas, classes = {} }: TemplateLabels): Record<Kind, number[]> | null {
  try {
    const stated = { grey: classes.grey ?? [], white: classes.white ?? [], deep: [] };
    const { grey, white, deep } = classesOf(atlas, stated);
    const all = [...grey, ...deep];
    const isFive = white.includes(FIVE.white) && all.includes(FIVE.deep);
    return {
      csf: classes.csf ?? [CSF].filter((id) => ![...all, ...white].includes(id)),
      grey: all,
      white,
      deep: isFive ? [FIVE.deep] : deep,
      vessels: isFive ? [FIVE.vessels] : [],
    };
  } catch (error) {
    if (error instanceof Problem) return null;
    throw error;
  }
}

function blurredClasses({ labels, roles }: Template, context: Context): Maps {
  const hasRole = roles.some(({ role }) => role === 'tissue');
  const candidates = labels.filter(
    ({ kind, name, classes }) =>
      kind === 'tissue' && (classes || hasRole || /tissue|segmentation/i.test(name)),
  );
  for (const each of candidates) {
    const ids = idsOf(each);
    if (!ids) continue;
    const maps = Object.entries(ids).flatMap(([kind, own]) => {
      if (own.length === 0) return [];
      const values = maskWhere(each.atlas.ids, (id) => own.includes(id));
      const image = { grid: each.atlas.grid, values };
      return [[kind, shrink(image, 0.5, context, { detailMm: DETAIL_MM })]];
    });
    return Object.fromEntries(maps) as Maps;
  }
  return {};
}

/** A template's probability maps, or else its blurred segmentation. Null if it has neither. */
export function priorsOf(template: Template, toTemplate: Mapping, context: Context): Priors | null {
  const maps = blurredClasses(template, context);
  const given = TISSUES.map((tissue) => template.maps.find((map) => map.tissue === tissue)?.volume);
  if (given[1] && given[2]) {
    TISSUES.forEach((tissue, n) => {
      const volume = given[n];
      maps[tissue] = volume && { grid: volume.grid, values: valuesOf(volume, 0, false) };
    });
  }
  return maps.grey && maps.white ? { maps, toTemplate } : null;
}

/** One prior at a grid's voxels in the scan's space. Null if the template lacks it. */
export function priorOn(
  grid: Grid,
  priors: Priors | null,
  kind: Kind,
  context: Context,
): Float32Array | null {
  const image = priors?.maps[kind];
  return image ? valuesOn(grid, priors.toTemplate, image, 0, context) : null;
}
