import { matchOfGrids } from '../geometry/matching.ts';
import type { TemplateLayers } from '../project/alignment.ts';
import type { Layer } from '../project/layer.ts';

export const BRAIN_MASK = /brain.?mask/i;
export const T2 = /(?<![a-z])t2(?!\d)/i;

export const sharesGrid = (a: Pick<Layer, 'grid'>, b: Pick<Layer, 'grid'>): boolean =>
  matchOfGrids(a.grid, b.grid) !== 'different';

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
  const companions = layers.filter((layer) => layer.kind === 'labels' && sharesGrid(layer, t1));
  return { name: t1.name, images: [t1], companions };
}
