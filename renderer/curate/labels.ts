import { computed, nextTick, ref } from 'vue';
import { childrenById, lineage, withDescendants } from '../../core/labels/hierarchy.ts';
import { innerPointMm } from '../../core/mesh/inner-point.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { clearingPatch, type Patch } from '../../core/labels/patch.ts';
import { countTogether } from '../../core/labels/census.ts';
import { EMPTY_TABLE, freeId, newLabel } from '../../core/labels/table.ts';
import type { Label, LabelTable } from '../../core/labels/table.ts';
import { tableChanges, type Change } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { counted } from '../../core/wording.ts';
import { notify } from '../common/notices.ts';
import { commit, handsOff } from '../project/edits.ts';
import { acceptNotice } from '../project/exporting.ts';
import { labelById, labelLayer, layers, viewOf } from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { cursorMm, goTo } from '../viewer/navigation.ts';
import { proposeChanges } from './preview.ts';

/** The steps of a segmentation are shown in place of the label tree. */
export const showSteps = ref(false);

export const table = computed(() => labelLayer.value?.table ?? EMPTY_TABLE);
export const children = computed(() => childrenById(table.value));

type Flag = 'hidden' | 'locked' | 'translucent';

function flagged(flag: Flag): Set<number> {
  return withDescendants(table.value, labelLayer.value ? viewOf(labelLayer.value)[flag] : []);
}

/** A flag on a group holds for all below it. */
export const flags = {
  hidden: computed(() => flagged('hidden')),
  locked: computed(() => flagged('locked')),
  translucent: computed(() => flagged('translucent')),
};

export function toggleFlag(flag: Flag, id: number): void {
  if (!labelLayer.value) return;
  const now = flags[flag].value;
  const below = withDescendants(table.value, [id]);
  // Freeing one part of a flagged group frees the group itself, and leaves its other parts flagged.
  const above = new Set(lineage(labelById.value, id).map((label) => label.id));
  viewOf(labelLayer.value)[flag] = now.has(id)
    ? [...now].filter((each) => !below.has(each) && !above.has(each))
    : [...now, id];
}

/** A deleted label of the same id may have left its flags behind for a new one. */
export function clearFlags(id: number): void {
  if (!labelLayer.value) return;
  const settings = viewOf(labelLayer.value);
  for (const flag of ['hidden', 'locked', 'translucent'] as const)
    settings[flag] = settings[flag].filter((each) => each !== id);
}

export function activate(id: number): void {
  if (labelLayer.value) viewOf(labelLayer.value).activeLabel = id;
}

async function changeLabels(title: string, change: (labels: Label[]) => Label[]): Promise<void> {
  const asked = labelLayer.value;
  if (!asked || !(await acceptNotice(asked))) return;
  await handsOff();
  const layer = layers.value.find(({ id }) => id === asked.id);
  if (layer?.kind !== 'labels') return;
  const next = { ...layer.table, labels: change(layer.table.labels) };
  commit({ title, changes: tableChanges(layer.id, layer.table, next) });
}

export async function addLabel(parent?: Label): Promise<void> {
  const sibling = parent && children.value.get(parent.id)?.[0];
  const label = newLabel(freeId(table.value), {
    parent: sibling?.parent ?? 0,
    level: sibling?.level ?? 1,
  });
  await changeLabels(`Add ${label.name}`, (labels) => [...labels, label]);
  if (!labelById.value.has(label.id)) return;
  clearFlags(label.id);
  activate(label.id);
  await startRenaming();
}

export async function startRenaming(): Promise<void> {
  showSteps.value = false;
  await nextTick();
  const input = document.querySelector<HTMLInputElement>('#label-name');
  input?.focus();
  input?.select();
}

export function updateLabel(label: Label, verb: string, fields: Partial<Label>): Promise<void> {
  return changeLabels(`${verb} ${label.name}`, (labels) =>
    labels.map((each) => (each.id === label.id ? { ...each, ...fields } : each)),
  );
}

/** Previews a change of a layer's table and voxels. */
export function proposePatch(
  layer: LabelLayer,
  {
    title,
    table,
    patch,
    lines,
  }: { title: string; table: LabelTable; patch: Patch; lines: string[] },
): void {
  const changes: Change[] = tableChanges(layer.id, layer.table, table);
  if (patch.length > 0) changes.push({ kind: 'voxels', layer: layer.id, patch });
  proposeChanges(layer, { title, changes }, { lines, warnings: [] });
}

/** A label with voxels or parts goes only after a preview. */
export async function deleteLabel({ id, name }: Label): Promise<void> {
  const layer = labelLayer.value;
  const ids = layer && labelIds.get(layer.id);
  if (!ids) return;
  const doomed = withDescendants(layer.table, [id]);
  if ([...doomed].some((each) => flags.locked.value.has(each))) {
    return notify('info', `${name} is locked, or a part of it is. Unlock it first.`);
  }
  const without = (labels: Label[]): Label[] => labels.filter((label) => !doomed.has(label.id));
  const voxels = countTogether(censusOfLayer(layer), doomed)?.voxels ?? 0;
  if (voxels === 0 && doomed.size === 1) return changeLabels(`Delete ${name}`, without);
  const lines = [
    `Removes ${counted(doomed.size, 'label')} and empties ${counted(voxels, 'voxel')}.`,
  ];
  const table = { ...layer.table, labels: without(layer.table.labels) };
  proposePatch(layer, { title: `Delete ${name}`, table, patch: clearingPatch(ids, doomed), lines });
}

export function jumpTo({ id, name }: Label): void {
  const layer = labelLayer.value;
  const ids = layer && labelIds.get(layer.id);
  if (!ids) return;
  const chosen = withDescendants(layer.table, [id]);
  const count = countTogether(censusOfLayer(layer), chosen);
  if (count)
    goTo(innerPointMm(maskOfLabels(layer.grid, ids, chosen, count.box), cursorMm.value[0]));
  else notify('info', `${name} has no voxels yet.`);
}
