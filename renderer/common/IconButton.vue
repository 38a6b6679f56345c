<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{
  icon: Component;
  label: string;
  pressed?: boolean;
}>();
</script>

<template>
  <button
    type="button"
    class="icon-button"
    :title="label"
    :aria-label="label"
    :aria-pressed="pressed"
  >
    <component :is="icon" />
  </button>
</template>

<style scoped>
.icon-button {
  display: grid;
  flex: none;
  place-items: center;
  width: 1.8rem;
  height: 1.8rem;
  border-radius: var(--radius);
  color: var(--muted);
}
.icon-button:hover:enabled {
  background: var(--hover);
  color: var(--text);
}
.icon-button[aria-pressed='true'] {
  color: var(--accent);
}
</style>
