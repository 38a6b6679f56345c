import { computed, ref, shallowRef, watch, type ShallowRef } from 'vue';
import { pixelFor, colourRamp } from '../../core/display/colourmaps.ts';
import type { Coat, ImageCoat, LabelCoat } from '../../core/display/composite.ts';
import type { Range } from '../../core/display/contrast.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { labelAtLevel, lineage, withDescendants } from '../../core/labels/hierarchy.ts';
import { defaultColour, labelsById, type LabelTable } from '../../core/labels/table.ts';
import type { ImageLayer, LabelLayer, Layer } from '../../core/project/layer.ts';
import { stack, view, viewOf } from '../project/state.ts';
import { images, labelIds } from '../project/voxels.ts';
import { comparison } from './comparison.ts';

type Labels = Pick<Atlas, 'grid' | 'ids' | 'table'>;

/** Labels that are drawn in place of a layer's own: a preview, which may lie on another grid. */
export const standIn = shallowRef<(Labels & { layer: number }) | null>(null);
export const showLabels = ref(true);

export function shownLabels(layer: LabelLayer): Labels | undefined {
  if (standIn.value?.layer === layer.id) return standIn.value;
  const ids = labelIds.get(layer.id);
  return ids && { grid: layer.grid, ids, table: layer.table };
}

export function rangeOf(layer: ImageLayer): Range {
  const [low, high] = viewOf(layer).range ?? images.get(layer.id)?.contrast.automatic ?? [0, 1];
  return [low, high];
}

export function imageCoat(layer: ImageLayer): ImageCoat | undefined {
  const { colourMap, opacity } = viewOf(layer);
  const data = images.get(layer.id)?.data;
  return (
    data && {
      kind: 'image',
      grid: layer.grid,
      scale: layer.scale,
      data,
      opacity,
      range: rangeOf(layer),
      ramp: colourRamp(colourMap),
      interpolate: view.value.interpolate,
      clearBelow: !['Grey', 'Inverted', 'Blue to red'].includes(colourMap),
    }
  );
}

/**
 * The id that each is drawn as at a coarser level. The active label stands out from its group, so
 * that nothing is painted unseen.
 */
export function coarseIds(
  layer: LabelLayer,
  table: LabelTable,
  hidden: Set<number>,
): LabelCoat['drawnAs'] {
  const settings = viewOf(layer);
  if (settings.level === 0) return undefined;
  const byId = labelsById(table);
  const drawnAs = (id: number): number => {
    const coarse = labelAtLevel(byId, id, settings.level);
    const active = lineage(byId, id).find((above) => above.id === settings.activeLabel);
    return hidden.has(id) ? 0 : active && active.level > coarse.level ? active.id : coarse.id;
  };
  return new Map(table.labels.map(({ id }) => [id, drawnAs(id)]));
}

export function labelCoat(layer: LabelLayer): LabelCoat | undefined {
  const shown = shownLabels(layer);
  if (!shown || !showLabels.value) return undefined;
  const { hidden, opacity, style } = viewOf(layer);
  const pixels = new Map(shown.table.labels.map(({ id, colour }) => [id, pixelFor(colour)]));
  const unseen = withDescendants(shown.table, hidden);
  for (const id of unseen) pixels.set(id, 0);
  return {
    kind: 'labels',
    grid: shown.grid,
    ids: shown.ids,
    drawnAs: coarseIds(layer, shown.table, unseen),
    colourOf: (id) => pixels.get(id) ?? pixelFor(defaultColour(id)),
    fillOpacity: style === 'outlined' ? 0 : opacity,
    // A line one pixel wide needs more weight than a fill to be seen as well.
    outlineOpacity: style === 'filled' ? opacity : Math.min(1, 3 * opacity),
  };
}

/** Marks that are drawn over one layer's outlines. Other labels would hide them, and are left out. */
export const marking = shallowRef<{ layer: number; coat: LabelCoat } | null>(null);

/** Keeps `standIn` or `marking` filled from one of several sources, which clears only what is its own. */
export function lend<T extends object>(place: ShallowRef<T | null>, source: () => T | null): void {
  watch(source, (now, before) => {
    if (now || place.value === before) place.value = now;
  });
}

function layerCoat(layer: Layer): Coat | undefined {
  if (layer.kind === 'image') return imageCoat(layer);
  const own = labelCoat(layer);
  if (!own || !marking.value) return own;
  if (marking.value.layer !== layer.id) return undefined;
  return { ...own, fillOpacity: 0, outlineOpacity: 0.45 };
}

/** The visible layers, bottom first. */
export const coats = computed((): Coat[] => {
  if (comparison.value) return comparison.value.coats;
  const shown = stack.value.filter((layer) => viewOf(layer).visible);
  const marks = marking.value && showLabels.value ? [marking.value.coat] : [];
  return [...shown.flatMap((layer) => layerCoat(layer) ?? []), ...marks];
});
