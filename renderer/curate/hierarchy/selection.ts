import { computed, ref, watch } from 'vue';
import { activeLabel, labelById, labelLayer } from '../../project/state.ts';
import { activate } from '../labels.ts';
import { rows } from '../tree.ts';

const others = ref<number[]>([]);

watch([() => labelLayer.value?.id, () => activeLabel.value?.id], () => (others.value = []), {
  flush: 'sync',
});

/** The active label, then those selected with it. */
export const selection = computed(() =>
  [...new Set([activeLabel.value?.id ?? 0, ...others.value])].filter((id) =>
    labelById.value.has(id),
  ),
);

export function selectOnly(id: number): void {
  activate(id);
  others.value = [];
}

export function toggleSelected(id: number): void {
  const now = selection.value;
  const [first = id, ...rest] = now.includes(id) ? now.filter((each) => each !== id) : [...now, id];
  activate(first);
  others.value = rest;
}

const rowOf = (id?: number): number => rows.value.findIndex(({ label }) => label.id === id);

/** Selects the rows from the active label's to this one. */
export function selectUpTo(id: number): void {
  const [from, to] = [rowOf(activeLabel.value?.id), rowOf(id)];
  if (from < 0) return selectOnly(id);
  const range = rows.value.slice(Math.min(from, to), Math.max(from, to) + 1);
  others.value = (from < to ? range : range.reverse()).map(({ label }) => label.id);
}

/** The row of the label selected last. */
export const lastRow = computed(() => rowOf(selection.value.at(-1)));

export function stepSelection(steps: number, extend: boolean): void {
  const row = rows.value[lastRow.value + steps];
  if (row) (extend ? selectUpTo : selectOnly)(row.label.id);
}
