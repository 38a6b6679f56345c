import { ref, shallowRef, watch, watchEffect } from 'vue';
import type { Held } from '../../core/api/building.ts';
import type { Report } from '../../core/api/operation.ts';
import type { Patch } from '../../core/labels/patch.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { changeTable, type Edit } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { call } from '../api/call.ts';
import { commitLayers } from '../project/adding.ts';
import { commit, editCount } from '../project/edits.ts';
import { acceptNotice } from '../project/exporting.ts';
import { labelLayer, project, viewOf } from '../project/state.ts';
import { voxelsAfter } from '../project/voxels.ts';
import { standIn } from '../viewer/coats.ts';

/** An edit that is shown but not yet made. */
export const preview = shallowRef<{
  layer: LabelLayer;
  edit: Edit;
  report: Report;
  result: typeof standIn.value;
  /** The job whose result is a new layer, which takes the place of `layer` on the screen. */
  heldBy?: string;
} | null>(null);
export const showResult = ref(true);

/** The layer as an edit would leave it. Null if that changes nothing. */
export function resultOf(layer: LabelLayer, { changes }: Edit): typeof standIn.value {
  let { table } = layer;
  let patch: Patch = new Uint32Array();
  for (const change of changes) {
    if (change.kind === 'labels') table = changeTable(table, change);
    if (change.kind === 'voxels') ({ patch } = change);
  }
  const ids = changes.length > 0 && voxelsAfter(layer, patch);
  return ids ? { layer: layer.id, grid: layer.grid, ids, table } : null;
}

export function proposeChanges(layer: LabelLayer, edit: Edit, report: Report): void {
  preview.value = { layer, edit, report, result: resultOf(layer, edit) };
  showResult.value = true;
}

export function proposeLayer(layer: LabelLayer, edit: Edit, report: Report, held: Held): void {
  const { job, grid, table, chunks } = held;
  const result = { layer: layer.id, grid, table, ids: idsFromChunks(grid, chunks) };
  preview.value = { layer, edit, report, result, heldBy: job };
  showResult.value = true;
}

export function discardPreview(): void {
  preview.value = null;
}

export async function applyPreview(): Promise<void> {
  const accepted = preview.value && (await acceptNotice(preview.value.layer));
  if (!accepted || !preview.value) return;
  const { layer, edit, heldBy } = preview.value;
  if (!heldBy) return void commit(edit);
  await commitLayers(await call('keepHeld', { job: heldBy }), edit);
  viewOf(layer).visible = false;
}

/** Differs whenever a result computed earlier no longer holds. */
export function previewBasis(): string {
  const layer = labelLayer.value;
  return [project.value?.id, layer?.id, editCount.value, layer && viewOf(layer).locked].join();
}

watch(previewBasis, discardPreview, { flush: 'sync' });
watchEffect(() => (standIn.value = (showResult.value && preview.value?.result) || null));
