<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import { labelNamer, type LabelTable } from '../../core/labels/table.ts';
import { activeLabel } from '../project/state.ts';

const { field, table } = defineProps<{
  field: Field;
  table: LabelTable;
  /** They are labels of another layer, so they are chosen from a list. */
  listed: boolean;
}>();
const ids = defineModel<number[]>({ required: true });

const nameOf = computed(() => labelNamer(table));
const byName = computed(() => table.labels.toSorted((a, b) => a.name.localeCompare(b.name)));

function add({ target }: Event): void {
  const select = target as HTMLSelectElement;
  ids.value = [...new Set([...ids.value, Number(select.value)])];
  select.value = '';
}
</script>

<template>
  <div class="ids" role="group" :aria-label="field.label">
    <button
      v-for="id in ids"
      :key="id"
      type="button"
      class="chip row"
      title="Remove"
      @click="ids = ids.filter((each) => each !== id)"
    >
      <span class="ellipsis">{{ nameOf(id) }}</span><X />
    </button>
    <span v-if="ids.length === 0 && !listed" class="grow">{{ field.whenEmpty }}</span>
    <select v-if="listed" :aria-label="`Add to ${field.label}`" value="" @change="add">
      <option value="" hidden>{{ (ids.length === 0 && field.whenEmpty) || 'Add…' }}</option>
      <option v-for="{ id, name } in byName" :key="id" :value="id">{{ name }}</option>
    </select>
    <button
      v-else
      type="button"
      class="link"
      :disabled="!activeLabel || ids.includes(activeLabel.id)"
      @click="activeLabel && (ids = [...ids, activeLabel.id])"
    >
      Add active
    </button>
  </div>
</template>

<style scoped>
.ids {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.25rem;
  min-height: 1.5rem;
  max-height: 7rem;
  overflow: auto;
}
select {
  width: 100%;
}
.chip {
  gap: 0.15rem;
  padding: 0.05rem 0.2rem 0.05rem 0.45rem;
  border-radius: var(--radius);
  background: var(--line);
}
.chip svg {
  width: 0.95rem;
}
</style>
