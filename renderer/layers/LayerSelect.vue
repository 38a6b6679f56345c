<script setup lang="ts">
import type { Layer } from '../../core/project/layer.ts';

const props = defineProps<{
  label: string;
  layers: readonly Pick<Layer, 'id' | 'name'>[];
  modelValue: number;
  /** What choosing no layer is called. Without it, one must be chosen. */
  none?: string;
}>();
const emit = defineEmits<{ 'update:modelValue': [id: number] }>();

const current = (): number => props.layers.find(({ id }) => id === props.modelValue)?.id ?? 0;

/** The choice shows only once it is taken, since the owner may ask first. */
function choose(event: Event): void {
  const select = event.target as HTMLSelectElement;
  const id = Number(select.value);
  select.value = String(current());
  emit('update:modelValue', id);
}
</script>

<template>
  <select
    :aria-label="label"
    :title="layers.find(({ id }) => id === modelValue)?.name"
    :value="current()"
    @change="choose"
  >
    <option :value="0" :disabled="!none" :hidden="!none">{{ none ?? 'Choose…' }}</option>
    <option v-for="{ id, name } in layers" :key="id" :value="id">{{ name }}</option>
  </select>
</template>
