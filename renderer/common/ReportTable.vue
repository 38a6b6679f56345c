<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { isNumeric, type Table } from '../../core/api/operation.ts';
import { orderOf, type Sorting } from './tables.ts';

const { table, chosen = undefined } = defineProps<{
  table: Table;
  /** The number of the chosen row, or null for none. Without it, rows cannot be chosen. */
  chosen?: number | null;
}>();
const emit = defineEmits<{ choose: [row: number] }>();

const LONG_HEADING = 17;

const sorting = ref<Sorting | null>(null);
const order = computed(() => orderOf(table, sorting.value));
const numeric = computed(() =>
  table.columns.map((_, c) => table.rows.every((row) => isNumeric(row[c]))),
);
watch(
  () => table.columns.join(),
  () => (sorting.value = null),
);

/** A long heading, such as "Mean" and an image's name, would push the other columns out of sight. */
function linesOf(heading: string): string[] {
  const space = heading.indexOf(' ');
  return chosen !== undefined && heading.length > LONG_HEADING && space > 0
    ? [heading.slice(0, space + 1), heading.slice(space + 1)]
    : [heading];
}

function sortBy(column: number): void {
  const descending = sorting.value?.column === column && !sorting.value.descending;
  sorting.value = { column, descending };
}

function directionOf(column: number): 'ascending' | 'descending' | undefined {
  if (sorting.value?.column !== column) return undefined;
  return sorting.value.descending ? 'descending' : 'ascending';
}

function step({ target }: Event, to: 'nextElementSibling' | 'previousElementSibling'): void {
  const row = (target as HTMLElement)[to] as HTMLElement | null;
  row?.focus();
  row?.click();
}
</script>

<template>
  <table :role="chosen === undefined ? undefined : 'grid'">
    <thead>
      <tr>
        <th
          v-for="(column, c) in table.columns"
          :key="c"
          :class="{ number: numeric[c] }"
          :aria-sort="directionOf(c)"
        >
          <button type="button" :title="`Sort by ${column}`" @click="sortBy(c)">
            <span class="lines"
              ><span v-for="line in linesOf(column)" :key="line" class="ellipsis">{{
                line
              }}</span></span
            >
            <component :is="sorting?.descending ? ArrowDown : ArrowUp" v-if="directionOf(c)" />
          </button>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="r in order"
        :key="r"
        :tabindex="chosen === undefined ? undefined : r === (chosen ?? order[0]) ? 0 : -1"
        :aria-selected="chosen === undefined ? undefined : r === chosen"
        @click="emit('choose', r)"
        @keydown.enter.prevent.stop="emit('choose', r)"
        @keydown.down.prevent.stop="step($event, 'nextElementSibling')"
        @keydown.up.prevent.stop="step($event, 'previousElementSibling')"
      >
        <td
          v-for="(cell, c) in table.rows[r]"
          :key="c"
          :class="{ number: numeric[c] }"
          :title="numeric[c] ? undefined : String(cell)"
        >
          {{ cell }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  font-size: 0.9rem;
  user-select: text;
}
th {
  color: var(--muted);
  font-weight: 500;
}
th button {
  display: inline-flex;
  align-items: center;
  text-align: inherit;
}
.lines {
  display: grid;
  min-width: max-content;
}
[role='grid'] .lines:has(> :nth-child(2)) {
  min-width: 5rem;
  max-width: max(6.5rem, 8vw);
}
th button:hover,
th[aria-sort] {
  color: var(--text);
}
th svg {
  width: 0.9rem;
  height: 0.9rem;
}
th,
td {
  padding: 0.2rem 0.35rem;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: top;
}
td {
  overflow-wrap: anywhere;
}
.number {
  text-align: right;
  white-space: nowrap;
}
[role='grid'] th {
  position: sticky;
  vertical-align: bottom;
  top: 0;
  background: var(--panel);
}
[role='grid'] td:not(.number) {
  width: 24%;
  min-width: 9rem;
  max-width: 0;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
tr[aria-selected] {
  scroll-margin-top: 1.8rem;
  cursor: pointer;
}
tr[aria-selected]:hover {
  background: var(--hover);
}
tr[aria-selected='true'],
tr[aria-selected='true']:hover {
  background: var(--accent-soft);
}
</style>
