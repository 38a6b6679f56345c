import { ref, shallowRef, watch, watchEffect } from 'vue';
import type { Report } from '../../core/api/operation.ts';
import type { Patch } from '../../core/labels/patch.ts';
import { changeTable, type Edit } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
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
  return ids ? { layer: layer.id, ids, table } : null;
}

export function proposeChanges(layer: LabelLayer, edit: Edit, report: Report): void {
  preview.value = { layer, edit, report, result: resultOf(layer, edit) };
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
