<script setup lang="ts" generic="Choice">
import { computed } from 'vue';

const props = defineProps<{ label: string; choices: [Choice, string][]; modelValue: Choice }>();
const emit = defineEmits<{ 'update:modelValue': [choice: Choice] }>();

const current = computed(() => props.choices.findIndex(([choice]) => choice === props.modelValue));

/** The choice shows only once it is taken, since the owner may refuse it. */
function choose(event: Event): void {
  const select = event.target as HTMLSelectElement;
  const [choice] = props.choices[select.selectedIndex];
  select.selectedIndex = current.value;
  emit('update:modelValue', choice);
}
</script>

<template>
  <select :aria-label="label" :value="current" @change="choose">
    <option v-for="([, text], n) in choices" :key="n" :value="n">{{ text }}</option>
  </select>
</template>
