<script setup lang="ts">
import { computed } from 'vue';
import { layers } from '../project/state.ts';
import { images, labelIds } from '../project/voxels.ts';
import { maximised } from './navigation.ts';
import SliceView from './SliceView.vue';

/** The fourth view gets most of the room, above the slices. */
defineProps<{ large?: boolean }>();

const loading = computed(() => layers.value.some(({ id }) => !images.has(id) && !labelIds.has(id)));
</script>

<template>
  <main :aria-busy="loading" :class="{ four: maximised === null, large }">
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
.four.large {
  grid-template: 2.4fr 1fr / repeat(3, 1fr);
}
.four.large > :deep(:last-child) {
  grid-area: 1 / 1 / 2 / -1;
}
</style>
