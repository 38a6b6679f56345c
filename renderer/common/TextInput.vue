<script setup lang="ts">
import { nextTick } from 'vue';

/** Unless it is optional, an emptied field gives way to the last text. */
const { optional } = defineProps<{ label: string; optional?: boolean }>();
const text = defineModel<string>({ required: true });

function accept(event: Event): void {
  const input = event.target as HTMLInputElement;
  if (optional || input.value.trim()) text.value = input.value.trim();
  void nextTick(() => (input.value = text.value));
}
</script>

<template>
  <input
    :aria-label="label"
    :value="text"
    @change="accept"
    @keydown.esc="($event.target as HTMLInputElement).value = text"
    @keyup.enter="($event.target as HTMLElement).blur()"
  />
</template>
