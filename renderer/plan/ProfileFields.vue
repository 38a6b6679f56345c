<script setup lang="ts" generic="Key extends string">
import NumberInput from '../common/NumberInput.vue';

defineProps<{
  values: Record<NoInfer<Key>, number>;
  /** Each is a key, its name and its unit. */
  fields: readonly (readonly [Key, string, string?])[];
}>();
const emit = defineEmits<{ change: [values: Partial<Record<Key, number>>] }>();

function set(key: Key, value: number): void {
  emit('change', { [key]: value } as Partial<Record<Key, number>>);
}
</script>

<template>
  <div v-for="[key, label, unit] in fields" :key="key" class="slider">
    <span class="muted">{{ label }}</span>
    <NumberInput
      strict
      :label
      :unit
      :model-value="values[key]"
      @update:model-value="set(key, $event)"
    />
  </div>
</template>
