import { computed, shallowRef, watch } from 'vue';
import { pairLayers, type Partners } from '../../../core/comparing/layer-pairs.ts';
import { compareProjects, differs, type OpenLayer } from '../../../core/comparing/projects.ts';
import { largestDifferenceMm, partOfPatch } from '../../../core/comparing/structure-changes.ts';
import type { Patch } from '../../../core/labels/patch.ts';
import type { LabelLayer } from '../../../core/project/layer.ts';
import { editCount } from '../../project/edits.ts';
import { labelLayer, labelLayers, plans, selectLayer, view, viewOf } from '../../project/state.ts';
import { labelIds, voxelRevision } from '../../project/voxels.ts';
import { goTo } from '../../viewer/navigation.ts';
import { baseline, baselineIsLater } from './baseline.ts';

/** The pairs that the user has made. */
export const chosenPartners = shallowRef<Partners>(new Map());
/** The one structure that is marked, or null for all. */
export const singled = shallowRef<number | null>(null);

/** Null while some voxels are on their way, and where nothing would show a comparison. */
export const openLayers = computed((): OpenLayer[] | null => {
  if (!baseline.value || view.value.workspace !== 'Review') return null;
  void [voxelRevision.value, editCount.value];
  const open = labelLayers.value.flatMap((layer) => {
    const ids = labelIds.get(layer.id);
    return ids ? { layer, ids } : [];
  });
  return open.length === labelLayers.value.length ? open : null;
});

export const partners = computed(() => {
  const others = baseline.value?.layers.map(({ layer }) => layer) ?? [];
  return pairLayers(labelLayers.value, others, chosenPartners.value);
});

export const canPair = computed(
  () => labelLayers.value.length > 1 || (baseline.value?.layers.length ?? 0) > 1,
);

export function pairWith(layer: LabelLayer, partner: number | null): void {
  const others = [...chosenPartners.value].filter(([, id]) => id === null || id !== partner);
  chosenPartners.value = new Map([...others, [layer.id, partner]]);
}

export const changes = computed(() => {
  if (!baseline.value || !openLayers.value) return null;
  const layers = openLayers.value.map((each) => ({ ...each, level: viewOf(each.layer).level }));
  const shown = { layers, plans: plans.value };
  return compareProjects(baseline.value, shown, partners.value, baselineIsLater.value);
});

/** Those of the selected label layer. */
export const layerChanges = computed(() =>
  changes.value?.layers.find(({ layer }) => layer.id === labelLayer.value?.id),
);

/** Goes to a patch's largest piece, with that label active. */
export function visit(layer: LabelLayer, patch: Patch, id: number): void {
  const atMm = largestDifferenceMm(layer.grid, patch);
  if (atMm) goTo(atMm);
  if (layer.table.labels.some((label) => label.id === id)) viewOf(layer).activeLabel = id;
}

export function singleOut(id: number): void {
  const { layer, voxels } = layerChanges.value ?? {};
  if (!layer || !voxels) return;
  singled.value = id;
  visit(layer, partOfPatch(voxels.patch, id), id);
}

export function stepDifference(steps: 1 | -1): void {
  const all = layerChanges.value?.voxels?.structures ?? [];
  const now = all.findIndex(({ id }) => id === singled.value);
  const next = all.at((now < 0 ? Math.min(steps, 0) : now + steps) % all.length);
  if (next) singleOut(next.id);
}

watch(layerChanges, (now, before) => {
  const stays = now?.voxels?.structures.some(({ id }) => id === singled.value);
  if (!stays || now?.layer.id !== before?.layer.id) singled.value = null;
});

watch(baseline, (now, before) => {
  // A merge reads the other project again, and keeps the pairs that its comparison had.
  if (JSON.stringify(now?.source) === JSON.stringify(before?.source)) return;
  [chosenPartners.value, singled.value] = [new Map(), null];
  const first = changes.value?.layers.findLast(differs);
  if (first && layerChanges.value && !differs(layerChanges.value)) selectLayer(first.layer);
});
