<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { depthFirst } from '../../../core/labels/hierarchy.ts';
import type { LabelLayer } from '../../../core/project/layer.ts';
import ModalFrame from '../../common/ModalFrame.vue';
import { activeLabel } from '../../project/state.ts';

const { layer } = defineProps<{ layer: LabelLayer }>();
const emit = defineEmits<{ close: [id?: number] }>();

const search = ref('');
const labels = computed(() =>
  depthFirst(layer.table).filter(({ name, abbreviation }) =>
    `${name} ${abbreviation}`.toLowerCase().includes(search.value.trim().toLowerCase()),
  ),
);
const id = ref(activeLabel.value?.id ?? labels.value.at(0)?.id);

watch(
  labels,
  (found) => found.some((each) => each.id === id.value) || (id.value = found.at(0)?.id),
);
</script>

<template>
  <ModalFrame
    :title="`Restore a structure of ${layer.name}`"
    verb="Next"
    :disabled="!id"
    @close="emit('close')"
    @submit="emit('close', id)"
  >
    <input
      v-model="search"
      type="search"
      aria-label="Find a structure"
      placeholder="Find a structure"
    />
    <select v-model="id" size="10" aria-label="Structure to restore" @dblclick="emit('close', id)">
      <option v-for="label in labels" :key="label.id" :value="label.id">{{ label.name }}</option>
    </select>
    <p class="muted">A group comes with its parts. Locked structures stay as they are.</p>
  </ModalFrame>
</template>

<style scoped>
select {
  height: auto;
  padding: 0.25rem;
}
option:checked {
  background: var(--accent-soft);
  color: var(--accent);
}
option {
  padding: 0.2rem 0.3rem;
}
</style>
