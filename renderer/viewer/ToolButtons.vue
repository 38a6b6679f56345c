<script setup lang="ts">
import { tool, type Tool } from './tools.ts';

/** Compact buttons have no captions, and fill rows. */
defineProps<{ tools: Tool[]; compact?: boolean }>();
</script>

<template>
  <div class="tools" :class="{ compact }">
    <button
      v-for="each in tools"
      :key="each.key"
      class="tile"
      :title="`${each.title} (${each.key})`"
      :aria-label="each.title"
      :aria-pressed="each === tool"
      @click="tool = each"
    >
      <component :is="each.icon" />{{ compact ? '' : each.title }}
    </button>
  </div>
</template>

<style scoped>
.tools {
  display: grid;
  grid-auto-columns: minmax(max-content, 1fr);
  grid-auto-flow: column;
  margin-inline: -0.3rem;
}
.compact {
  grid-template-columns: repeat(7, 1fr);
  grid-auto-flow: row;
}
.compact .tile {
  padding: 0.5rem 0;
}
</style>
