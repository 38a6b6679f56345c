<script setup lang="ts">
import { computed } from 'vue';
import { layers } from '../project/state.ts';
import { images, labelIds } from '../project/voxels.ts';
import { maximised } from './navigation.ts';
import SliceView from './SliceView.vue';

const loading = computed(() => layers.value.some(({ id }) => !images.has(id) && !labelIds.has(id)));
</script>

<template>
  <main :aria-busy="loading" :class="{ four: maximised === null }">
    <SliceView :normal="1" />
    <SliceView :normal="0" />
    <SliceView :normal="2" />
    <slot />
  </main>
</template>

<style scoped>
main {
  display: grid;
  min-width: 0;
  gap: 1px;
  background: var(--line);
}
[aria-busy='true'] :deep(canvas) {
  cursor: progress;
}
.four {
  grid-template: 1fr 1fr / 1fr 1fr;
}
</style>
