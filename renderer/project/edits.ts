import { until } from '@vueuse/core';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { Write } from '../../core/api/contract.ts';
import { applyPatch } from '../../core/labels/patch.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { changePlans, changeTable, type Change, type Edit } from '../../core/project/edit.ts';
import { withoutPiece } from '../../core/project/surface.ts';
import { call } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { showLayers } from './showing.ts';
import { alignments, editable, history, layers, plans, project, surfaces } from './state.ts';
import { travelling } from './state.ts';
import { labelIds, notePatch, voxelsChanged } from './voxels.ts';

/** What the store has yet to confirm, oldest first. Nothing leaves until it has. */
const queue = shallowReactive<{ key: string; action: Edit | 'undo' | 'redo' }[]>([]);

/** Edits that the window shows ahead of the disk. An undo is shown only once it is stored. */
export const unstored = computed(
  () => queue.filter(({ action }) => typeof action !== 'string').length,
);
/** Why the first in the queue could not be stored. */
export const storeFailure = ref<string | null>(null);
/** An undo or redo is under way, so the voxels are about to change. */
export const stepping = computed(() => queue.some(({ action }) => typeof action === 'string'));
export const stroking = ref(false);
/** The slices are following the hand, and what is slower to show waits until they have. */
export const slicesBusy = computed(() => stroking.value || travelling.value);
/** Takes back a step of something that is not yet an edit. While there is one, Undo does this. */
export const takeBack = shallowRef<Action | null>(null);
/** Counts every change to the project, so that a result computed before one is known as stale. */
export const editCount = ref(0);

function applyLocally(change: Change): void {
  const layer = layers.value.find(({ id }) => id === change.layer);
  if (change.kind === 'presence') {
    if (!change.present && layer) void showLayers(layers.value.filter((each) => each !== layer));
    else if (!change.present) surfaces.value = withoutPiece(surfaces.value, change.layer);
  } else if (change.kind === 'alignment') {
    if (!change.present)
      alignments.value = alignments.value.filter(({ id }) => id !== change.alignment);
  } else if (change.kind === 'plan') {
    plans.value = changePlans(plans.value, change);
  } else if (layer?.kind === 'labels' && change.kind === 'labels') {
    const changed = { ...layer, table: changeTable(layer.table, change) };
    layers.value = layers.value.map((each) => (each === layer ? changed : each));
  } else if (layer?.kind === 'labels' && change.kind === 'voxels') {
    const ids = labelIds.get(layer.id);
    if (ids) labelIds.set(layer.id, applyPatch(ids, change.patch));
    notePatch(layer, change.patch);
    void voxelsChanged.trigger(null);
  }
}

/** Shows changes that the store has made, or that lead to another moment. */
export function showChanges(changes: readonly Change[]): void {
  editCount.value++;
  changes.forEach(applyLocally);
}

/** Voxels still on their way would arrive without the next change in them. */
export async function voxelsArrived(): Promise<void> {
  await until(() =>
    layers.value.every(({ id, kind }) => kind === 'image' || labelIds.has(id)),
  ).toBe(true);
}

async function step(action: 'undo' | 'redo', write: Write): Promise<void> {
  // A key held down may ask for more steps than there are.
  if (history.value[action] === null) return;
  await voxelsArrived();
  const result = await call(action, write);
  history.value = result.history;
  showChanges(result.changes);
  surfaces.value = result.surfaces ?? surfaces.value;
  alignments.value = result.alignments ?? alignments.value;
  if (result.layers) await showLayers(result.layers);
}

let sending = false;

/** Sends the queue in order. After a failure, calling it again retries. */
export async function store(): Promise<void> {
  if (sending) return;
  sending = true;
  storeFailure.value = null;
  try {
    while (queue.length > 0 && project.value) {
      const [{ key, action }] = queue;
      const write = { key, project: project.value.id, revision: history.value.revision };
      if (typeof action === 'string') await step(action, write);
      else history.value = await call('commit', { ...write, edit: action });
      queue.shift();
    }
  } catch (error) {
    storeFailure.value = messageOf(error);
  } finally {
    sending = false;
  }
}

function enqueue(action: Edit | 'undo' | 'redo'): void {
  queue.push({ key: crypto.randomUUID(), action });
  void store();
}

/** Stores an edit that the window already shows. */
export function commitApplied(edit: Edit): void {
  editCount.value++;
  enqueue(edit);
}

/** Waits until neither a stroke nor an undo is under way. */
export async function handsOff(): Promise<void> {
  await until(() => !stroking.value && (!stepping.value || storeFailure.value !== null)).toBe(true);
}

export function commit(edit: Edit): void {
  if (!editable.value || edit.changes.length === 0) return;
  if (stroking.value || stepping.value) {
    throw new Problem(
      `"${edit.title}" was not done, as another edit is under way.`,
      'Try it again.',
    );
  }
  edit.changes.forEach(applyLocally);
  commitApplied(edit);
}

export function canStep(action: 'undo' | 'redo'): boolean {
  // What is still on its way will give an undo something to take back, or a redo to repeat.
  const coming = queue.some((each) => (each.action === 'undo') === (action === 'redo'));
  return (history.value[action] !== null || coming) && editable.value && !storeFailure.value;
}

export function takeStep(action: 'undo' | 'redo'): void {
  if (canStep(action) && !stroking.value) enqueue(action);
}

/** Waits for the queue. False if something in it cannot be stored. */
export async function allStored(): Promise<boolean> {
  void store();
  await until(() => queue.length === 0 || storeFailure.value !== null).toBe(true);
  return queue.length === 0;
}

/** An undo or a redo was meant for the history that it was asked of, and for no other. */
export function dropSteps(): void {
  queue.splice(0, queue.length, ...queue.filter(({ action }) => typeof action !== 'string'));
}

export function abandonUnstored(): void {
  queue.length = 0;
  storeFailure.value = null;
}
