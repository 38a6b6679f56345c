import { classesOf } from '../../../core/cortex/classes.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { Problem } from '../../../core/problem.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Template, TemplateLabels } from '../../../core/template.ts';
import type { Mapping } from '../../../core/transform/transform.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { gathered, type Brain } from './brain.ts';
import type { Shares } from './posteriors.ts';
import { FIVE } from './classes.ts';

/** `deep` is the part of `grey` that is no cerebral cortex. */
type Class = 'grey' | 'white' | 'deep' | 'vessels';
/** The `near` maps reach further, so that they also settle grey where the template has none. */
type Kind = Class | 'nearGrey' | 'nearDeep';
type Maps = Partial<Record<Kind, Image>>;

/** Probabilities in a template's space, and the way there from the scan's. */
export interface Priors {
  maps: Maps;
  toTemplate: Mapping;
}

/** A segmentation is blurred by about the error of a good alignment. */
const DETAIL_MM = 1;
const VESSELS = /^(bv|(blood.)?(vessels?|vasculature))$/i;
const HALO = { detailMm: 5, share: 0.05 };

function idsOf({ atlas, classes = {} }: TemplateLabels): Record<Class, number[]> | null {
  try {
    const stated = { grey: classes.grey ?? [], white: classes.white ?? [], deep: [] };
    const { grey, white, deep } = classesOf(atlas, stated);
    const all = [...grey, ...deep];
    const isFive = white.includes(FIVE.white) && all.includes(FIVE.deep);
    const named = atlas.table.labels.filter(({ name }) => VESSELS.test(name)).map(({ id }) => id);
    return {
      grey: all,
      white,
      deep: isFive ? [FIVE.deep] : deep,
      vessels: isFive ? [FIVE.vessels] : named,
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

function withHalo(map: Image, context: Context): Image {
  const halo = shrink(map, 2, context, { detailMm: HALO.detailMm });
  const values = valuesOn(map.grid, [], halo, 0, context);
  for (let at = 0; at < values.length; at++) values[at] = map.values[at] + HALO.share * values[at];
  return { grid: map.grid, values };
}

/** Maps are also published as percentages, and as bytes. */
function asProbabilities(volume: Volume): Image {
  const values = valuesOf(volume, 0, false);
  const most = quantile(values, 1);
  return { grid: volume.grid, values: most > 1.5 ? values.map((value) => value / most) : values };
}

/** A template's probability maps, or else its blurred segmentation. Null if it has neither. */
export function priorsOf(template: Template, toTemplate: Mapping, context: Context): Priors | null {
  const maps = blurredClasses(template, context);
  if (maps.grey && maps.deep) {
    [maps.nearGrey, maps.nearDeep] = [maps.grey, maps.deep].map((map) => withHalo(map, context));
  }
  const [grey, white] = ['grey', 'white'].map((tissue) =>
    template.maps.find((map) => map.tissue === tissue),
  );
  if (grey && white)
    [maps.grey, maps.white] = [grey, white].map(({ volume }) => asProbabilities(volume));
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

/** The priors at each of a brain's voxels. CSF takes in the vessels and all that is outside. */
export type Expected = Shares & Record<'deep' | 'vessels', Float32Array | null>;

export function expectedIn(brain: Brain, priors: Priors, context: Context): Expected | null {
  const [grey, white, deep, vessels] = (['grey', 'white', 'deep', 'vessels'] as const).map(
    (kind) => {
      const values = priorOn(brain.window, priors, kind, context);
      return (
        values &&
        gathered(values, brain.inWindow).map((share) => (share > 0 ? Math.min(1, share) : 0))
      );
    },
  );
  if (!grey || !white) return null;
  return {
    csf: grey.map((share, n) => Math.max(0, 1 - share - white[n])),
    grey,
    white,
    deep,
    vessels,
  };
}

export function cortexOf({ grey, deep }: Expected): Float32Array {
  return deep ? grey.map((share, n) => share - deep[n]) : grey;
}
