import { createEventHook } from '@vueuse/core';
import { ref, shallowReactive } from 'vue';
import { IMAGE_PART_BYTES } from '../../core/api/contract.ts';
import { measureContrast, type Contrast } from '../../core/display/contrast.ts';
import { voxelCount, voxelOfOffset, type Box } from '../../core/geometry/grid.ts';
import type { LabelArray } from '../../core/labels/atlas.ts';
import { censusOf, countRun, type Census } from '../../core/labels/census.ts';
import { applyPatch, forEachRowRun, invertPatch, type Patch } from '../../core/labels/patch.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import type { ImageLayer, LabelLayer } from '../../core/project/layer.ts';
import { VOXEL_ARRAYS, voxelsFromBytes, type VoxelArray } from '../../core/volume.ts';
import { call } from '../api/call.ts';

// Vue sees which array a layer has, and never what is in it.
export const images = shallowReactive(
  new Map<number, { frame: number; data: VoxelArray; contrast: Contrast }>(),
);
export const labelIds = shallowReactive(new Map<number, LabelArray>());

/** Fires when voxels change in place: with the world box that holds them, or null for anywhere. */
export const voxelsChanged = createEventHook<[Box | null]>();
/** Counts the finished changes of voxels. A stroke under way is not yet one. */
export const voxelRevision = ref(0);

/** Readouts follow an edit a little later, so that repainting them does not delay its storing. */
const READOUT_DELAY_MS = 30;

const censuses = new Map<number, Census>();
/** A copy of one layer's voxels that differs from them by `patch`. Edits keep it up to date. */
let draft: { layer: number; ids: LabelArray; patch: Patch } | null = null;

function redraft(made: Patch, previewed: Patch = new Uint32Array()): void {
  if (!draft) return;
  draft.ids = [invertPatch(draft.patch), made, previewed].reduce(applyPatch, draft.ids);
  draft.patch = previewed;
}

/** The layer's voxels as they would be after a patch, until the next call. It costs the patch. */
export function voxelsAfter({ id }: LabelLayer, patch: Patch): LabelArray | undefined {
  const none = new Uint32Array();
  const ids = labelIds.get(id);
  if (draft?.layer !== id) draft = ids ? { layer: id, ids: ids.slice(), patch: none } : null;
  redraft(none, patch);
  return draft?.ids;
}

async function imageBytes(
  { id: layer, grid, voxelType }: ImageLayer,
  frame: number,
): Promise<Uint8Array> {
  const size = voxelCount(grid) * VOXEL_ARRAYS[voxelType].BYTES_PER_ELEMENT;
  const first = await call('imageVoxels', { layer, frame, part: 0 });
  // A review file answers with the whole image.
  if (first.length >= size) return first;
  const bytes = new Uint8Array(size);
  bytes.set(first);
  for (let part = 1; part * IMAGE_PART_BYTES < size; part++)
    bytes.set(await call('imageVoxels', { layer, frame, part }), part * IMAGE_PART_BYTES);
  return bytes;
}

export async function fetchImage(layer: ImageLayer, frame: number): Promise<() => void> {
  const data = voxelsFromBytes(layer.voxelType, await imageBytes(layer, frame));
  return () => images.set(layer.id, { frame, data, contrast: measureContrast(data, layer.scale) });
}

export async function fetchLabels(layer: LabelLayer): Promise<() => void> {
  const ids = idsFromChunks(layer.grid, await call('labelVoxels', { layer: layer.id }));
  return () => {
    forgetVoxels(layer.id);
    labelIds.set(layer.id, ids);
  };
}

export function forgetVoxels(layer: number): void {
  for (const store of [images, labelIds, censuses]) store.delete(layer);
  if (draft?.layer === layer) draft = null;
}

/** Counted once, then kept up to date by each patch. */
export function censusOfLayer({ id, grid }: LabelLayer): Census {
  const ids = labelIds.get(id);
  void voxelRevision.value;
  if (ids && !censuses.has(id)) censuses.set(id, censusOf(grid, ids));
  return censuses.get(id) ?? new Map();
}

/** Takes note of a patch that the layer's array already holds. */
export function notePatch({ id, grid }: LabelLayer, patch: Patch): void {
  setTimeout(() => voxelRevision.value++, READOUT_DELAY_MS);
  if (draft?.layer === id) redraft(patch);
  const census = censuses.get(id);
  if (!census) return;
  const [rowLength] = grid.dims;
  forEachRowRun(patch, rowLength, rowLength, (start, length, before, after) => {
    const first = voxelOfOffset(grid, start);
    if (before) countRun(census, before, first, length, -1);
    if (after) countRun(census, after, first, length);
  });
}
