import { watch } from 'vue';
import type { ProjectState } from '../../core/api/contract.ts';
import type { Layer } from '../../core/project/layer.ts';
import { layerViewSchema, viewSchema } from '../../core/project/view.ts';
import { call, plain } from '../api/call.ts';
import { alignments, editable, history, layers, moment, project, selectLayer } from './state.ts';
import { plans, surfaces, templateLayers, templates, view, viewOf } from './state.ts';
import { fetchImage, fetchLabels, forgetVoxels, images, labelIds } from './voxels.ts';

const VIEW_SAVE_DELAY_MS = 300;

export async function loadVoxels(layer: Layer): Promise<void> {
  const [opened, { frame }] = [project.value?.id, viewOf(layer)];
  if (layer.kind === 'labels' ? labelIds.has(layer.id) : images.get(layer.id)?.frame === frame)
    return;
  const keep = await (layer.kind === 'labels' ? fetchLabels(layer) : fetchImage(layer, frame));
  if (project.value?.id === opened && viewOf(layer).frame === frame) keep();
}

/** A new image goes below the labels. Of several new ones, the first is shown. */
function placeNewLayers(all: readonly Layer[]): void {
  const { order, layers: views } = view.value;
  const fresh = all.filter(({ id }) => !order.includes(id));
  const firstImage = fresh.find(({ kind }) => kind === 'image');
  const isLabels = (id: number): boolean =>
    all.some((each) => each.id === id && each.kind === 'labels');
  for (const layer of fresh) {
    const below = layer.kind === 'image' ? order.findIndex(isLabels) : -1;
    order.splice(below < 0 ? order.length : below, 0, layer.id);
    if (views[layer.id]) continue;
    const flat = layer.kind === 'labels' && layer.table.levels === 1;
    views[layer.id] = layerViewSchema.parse(
      layer.kind === 'image'
        ? { visible: layer === firstImage }
        : { opacity: 0.4, activeLabel: flat ? layer.table.labels.at(0)?.id : 0 },
    );
    if (layer.kind === 'labels' || layer === firstImage) selectLayer(layer);
  }
}

/** Shows these layers, fetching the voxels of those that are new and freeing those that are gone. */
export async function showLayers(next: Layer[]): Promise<void> {
  const kept = new Set([...next, ...templateLayers.value].map(({ id }) => id));
  // An image that an earlier moment lacks is needed again on the way back.
  for (const id of [...labelIds.keys(), ...(moment.value ? [] : images.keys())])
    if (!kept.has(id)) forgetVoxels(id);
  placeNewLayers(next);
  layers.value = next;
  await Promise.all(next.map(loadVoxels));
}

export async function showFrame(layer: Layer, frame: number): Promise<void> {
  viewOf(layer).frame = frame;
  await loadVoxels(layer);
}

/** Starts afresh from what is stored. */
export async function showProject(state: ProjectState | null): Promise<void> {
  moment.value = null;
  void showLayers([]);
  for (const { id } of templateLayers.value) forgetVoxels(id);
  project.value = state;
  surfaces.value = state?.surfaces ?? [];
  templates.value = state?.templates ?? [];
  alignments.value = state?.alignments ?? [];
  plans.value = state?.plans ?? [];
  view.value = state?.view ?? viewSchema.parse({});
  history.value = state?.history ?? { revision: 0, undo: null, redo: null };
  await showLayers(state?.layers ?? []);
}

let saveTimer: number | undefined;

/** Stores the view now, if it has changed. A view is not worth a message when that fails. */
export async function saveView(): Promise<void> {
  const changed = saveTimer !== undefined;
  clearTimeout(saveTimer);
  saveTimer = undefined;
  if (!changed || !project.value || !editable.value) return;
  await call('saveView', { project: project.value.id, view: plain(view.value) }).catch(
    () => undefined,
  );
}

watch(
  view,
  () => {
    saveTimer ??= window.setTimeout(saveView, VIEW_SAVE_DELAY_MS);
  },
  { deep: true },
);
