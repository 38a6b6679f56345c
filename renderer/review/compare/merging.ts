import { computed, ref, shallowRef, watch } from 'vue';
import type { OtherCopy } from '../../../core/api/comparing.ts';
import type { Choice, Item } from '../../../core/merging/items.ts';
import { contested, type Choices } from '../../../core/merging/layer.ts';
import { mergeEdit, settleCopy, weighCopy } from '../../../core/merging/project.ts';
import { MOST_REMARKS_AT_ONCE } from '../../../core/review/remark.ts';
import { counted } from '../../../core/wording.ts';
import { call } from '../../api/call.ts';
import { notify } from '../../common/notices.ts';
import { discardPreview } from '../../curate/preview.ts';
import { commit, editCount } from '../../project/edits.ts';
import { acceptNotice, requireStored } from '../../project/exporting.ts';
import { editable, project, selectLayer, version, viewOf } from '../../project/state.ts';
import { loadRemarks } from '../remarks/state.ts';
import { adopt, baseline, stopComparing } from './baseline.ts';
import { openLayers, partners, visit } from './changes.ts';

const copy = shallowRef<OtherCopy | null>(null);
const choices = shallowRef<Choices>({});
export const afresh = ref(false);
export const showMerged = ref(false);
/** The key of the one item that is marked. */
export const focused = ref('');

export const merge = computed(
  () =>
    copy.value &&
    openLayers.value &&
    weighCopy(openLayers.value, copy.value, partners.value, afresh.value),
);

export const outcome = computed(
  () => merge.value && settleCopy(merge.value, choices.value, (layer) => viewOf(layer).locked),
);

export const openConflicts = computed(
  () => outcome.value?.decisions.filter(({ choice }) => !choice) ?? [],
);

export function endMerge(): void {
  copy.value = null;
}

export async function beginMerge(path: string): Promise<void> {
  await requireStored();
  const [edits, opened] = [editCount.value, project.value?.id];
  const other = await call('otherCopy', { path });
  if (edits !== editCount.value || opened !== project.value?.id) return;
  discardPreview();
  adopt(other, { path });
  [copy.value, showMerged.value, afresh.value] = [other, false, false];
}

export function choose(items: readonly Item[], choice: Choice): void {
  choices.value = {
    ...choices.value,
    ...Object.fromEntries(items.map(({ key }) => [key, choice])),
  };
}

export function focusOn(item: Item): void {
  const found = merge.value?.layers.find(({ layer }) => layer.id === item.layer);
  if (!found) return;
  focused.value = item.key;
  selectLayer(found.layer);
  visit(found.layer, contested(found.merge, [item]), item.ids[0]);
}

export function canMerge(): boolean {
  const { changes = [], remarks = [] } = outcome.value ?? {};
  return editable.value && openConflicts.value.length === 0 && changes.length + remarks.length > 0;
}

export async function applyMerge(): Promise<void> {
  const [weighed, settled, opened] = [merge.value, outcome.value, project.value];
  if (!weighed || !settled || !opened) return;
  const { changes, remarks } = settled;
  for (const { layer } of weighed.layers) {
    if (changes.some((change) => change.layer === layer.id) && !(await acceptNotice(layer))) return;
  }
  if (settled !== outcome.value || !canMerge()) return;
  commit(mergeEdit(weighed, settled, version.value));
  stopComparing();
  await requireStored();
  for (let first = 0; first < remarks.length; first += MOST_REMARKS_AT_ONCE) {
    const events = remarks.slice(first, first + MOST_REMARKS_AT_ONCE);
    await call('addRemarks', { project: opened.id, events }).finally(loadRemarks);
  }
  const brought = remarks.length > 0 ? `, with ${counted(remarks.length, 'remark')}` : '';
  notify('info', `Merged ${weighed.copy.title}${brought}.`);
}

// An undo may take back an earlier merge, and with it the common past.
watch([baseline, editCount, editable], endMerge, { flush: 'sync' });
watch([copy, afresh], () => ([choices.value, focused.value] = [{}, '']));
