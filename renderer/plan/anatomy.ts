import { computed } from 'vue';
import { labelSources, staleness } from '../../core/planning/basis.ts';
import { suggestHazards } from '../../core/planning/hazards.ts';
import type { Hazard, Plan } from '../../core/planning/plan.ts';
import type { Anatomy, LabelSource, SkullSource } from '../../core/planning/readouts.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { remembered } from '../../core/remembered.ts';
import { alignments, labelLayers, layers, surfaces } from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { meshOf, valuesOf } from '../surfaces/pieces.ts';
import { areSame } from '../viewer/content.ts';
import { stored } from './state.ts';

const sourceOf = remembered((layer: LabelLayer) =>
  computed((): LabelSource | undefined => {
    const [{ name, grid, table }, ids] = [layer, labelIds.get(layer.id)];
    return ids && { name, grid, table, ids, census: censusOfLayer(layer) };
  }),
);

export function labelsOf(ids: readonly number[], among = layers.value): Anatomy['labels'] {
  return new Map(
    among.flatMap((layer) => {
      const source = layer.kind === 'labels' && ids.includes(layer.id) && sourceOf(layer).value;
      return source ? [[layer.id, source] as const] : [];
    }),
  );
}

const pieces = computed(() => new Map(piecesOf(surfaces.value).map((each) => [each.id, each])));

export const isPresent = (id: number): boolean =>
  pieces.value.has(id) || layers.value.some((layer) => layer.id === id);

function skullOf(ids: NonNullable<Plan['skull']>): SkullSource | null {
  const [outer, inner, whole] = [ids.outer, ids.inner, ids.whole ?? 0].map((id) => {
    const piece = pieces.value.get(id);
    return piece?.kind === 'shape' ? meshOf(piece) : undefined;
  });
  const overlay = pieces.value.get(ids.thickness);
  const thicknessMm = overlay?.kind === 'values' && valuesOf(overlay, 0);
  return outer && inner && thicknessMm instanceof Float32Array
    ? { outer, inner, thicknessMm, whole: whole ?? null }
    : null;
}

// Both keep their identity through the plan's edits, as much is remembered with them.

export const skull = computed<SkullSource | null>((last) => {
  const next = stored.value?.skull ? skullOf(stored.value.skull) : null;
  return last && next && areSame(Object.values(next), Object.values(last)) ? last : next;
});

export const anatomy = computed<Anatomy>((last) => {
  const labels = labelsOf(stored.value ? labelSources(stored.value) : []);
  const same =
    last?.skull === skull.value && areSame([...labels.values()], [...last.labels.values()]);
  return same ? last : { skull: skull.value, labels };
});

export const atlas = computed(() => anatomy.value.labels.get(stored.value?.atlas ?? 0));

/** Until all has come from the store, a readout would be that of a head without it. */
export const loading = computed(() => {
  const ids = stored.value?.skull;
  const awaited = ids && !skull.value && [ids.outer, ids.inner, ids.thickness].every(isPresent);
  const sources = stored.value ? labelSources(stored.value) : [];
  return !!awaited || sources.some((id) => isPresent(id) && !anatomy.value.labels.has(id));
});

export const staleReasons = computed(() =>
  stored.value ? staleness(stored.value, anatomy.value, isPresent, alignments.value) : [],
);

/**
 * Another scan's segmentation lies elsewhere. This one's vessel mask stands for the vessels among its
 * five classes, as it may have been corrected.
 */
export function likelyHazards(scan: number): Hazard[] {
  const raw = layers.value.find(({ id }) => id === scan)?.segment?.setup.scan ?? scan;
  const own = labelLayers.value.filter(({ segment }) => (segment?.setup.scan ?? raw) === raw);
  const hasMask = own.some(({ segment }) => segment?.stage === 'vessels');
  const sources = own.filter(({ segment }) => !hasMask || segment?.stage !== 'fiveClasses');
  return suggestHazards(labelsOf(sources.map(({ id }) => id)));
}
