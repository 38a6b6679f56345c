<script setup lang="ts">
import { tool, type Tool } from './tools.ts';

defineProps<{ tools: Tool[] }>();
</script>

<template>
  <div class="tools">
    <button
      v-for="each in tools"
      :key="each.key"
      class="tile"
      :title="`${each.title} (${each.key})`"
      :aria-pressed="each === tool"
      @click="tool = each"
    >
      <component :is="each.icon" />{{ each.title }}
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
</style>
