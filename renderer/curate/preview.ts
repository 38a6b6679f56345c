import { ref, shallowRef, watch, watchEffect } from 'vue';
import type { Report } from '../../core/api/operation.ts';
import { applyPatch } from '../../core/labels/patch.ts';
import { changeTable, type Edit } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { commit, editCount } from '../project/edits.ts';
import { acceptNotice } from '../project/exporting.ts';
import { labelLayer, project, viewOf } from '../project/state.ts';
import { labelIds } from '../project/voxels.ts';
import { standIn } from '../viewer/coats.ts';

/** An edit that is shown but not yet made. */
export const preview = shallowRef<{
  layer: LabelLayer;
  edit: Edit;
  report: Report;
  result: typeof standIn.value;
} | null>(null);
export const showResult = ref(true);

export function proposeChanges(layer: LabelLayer, edit: Edit, report: Report): void {
  let ids = edit.changes.length > 0 ? labelIds.get(layer.id)?.slice() : undefined;
  let { table } = layer;
  for (const change of edit.changes) {
    if (change.kind === 'labels') table = changeTable(table, change);
    if (change.kind === 'voxels' && ids) ids = applyPatch(ids, change.patch) as typeof ids;
  }
  preview.value = { layer, edit, report, result: ids ? { layer: layer.id, ids, table } : null };
  showResult.value = true;
}

export function discardPreview(): void {
  preview.value = null;
}

export async function applyPreview(): Promise<void> {
  const accepted = preview.value && (await acceptNotice(preview.value.layer));
  if (accepted && preview.value) commit(preview.value.edit);
}

/** Differs whenever a result computed earlier no longer holds. */
export function previewBasis(): string {
  const layer = labelLayer.value;
  return [project.value?.id, layer?.id, editCount.value, layer && viewOf(layer).locked].join();
}

watch(previewBasis, discardPreview, { flush: 'sync' });
watchEffect(() => (standIn.value = (showResult.value && preview.value?.result) || null));
