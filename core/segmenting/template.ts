import { matchOfGrids } from '../geometry/matching.ts';
import type { TemplateLayers } from '../project/alignment.ts';
import type { Layer } from '../project/layer.ts';
import { companionName } from '../project/naming.ts';

export const TISSUE_NAME = /mask|ventricle|tissue|segmentation/i;
export const T2 = /(?<![a-z])t2(?!\d)/i;

export const sharesGrid = (a: Pick<Layer, 'grid'>, b: Pick<Layer, 'grid'>): boolean =>
  matchOfGrids(a.grid, b.grid) !== 'different';

/** Not NMT's mask of the hemispheres. */
export const isBrainMask = ({ kind, name }: Pick<Layer, 'kind' | 'name'>): boolean =>
  kind === 'labels' && /(?<!lr.)brain.?mask/i.test(name);

/** A layer that does not say what it is to its template goes by its name. */
export const isAtlas = ({ kind, name, part }: Pick<Layer, 'kind' | 'name' | 'part'>): boolean =>
  kind === 'labels' && (part ? part.kind === 'atlas' : !TISSUE_NAME.test(companionName(name)));

/**
 * The template that an image is the T1 of: a folder's copy, or else the image with the label layers
 * on its grid. Null if the project has no such image.
 */
export function templateAt(
  image: number,
  templates: readonly TemplateLayers[],
  layers: readonly Layer[],
): TemplateLayers | null {
  const copy = templates.find(({ images }) => images.some(({ id }) => id === image));
  const t1 = layers.find(({ id }) => id === image);
  if (copy || t1?.kind !== 'image') return copy ?? null;
  const companions = layers.filter(
    (layer) => layer.kind === 'labels' && !layer.segment && sharesGrid(layer, t1),
  );
  return { name: t1.name, images: [t1], companions };
}
