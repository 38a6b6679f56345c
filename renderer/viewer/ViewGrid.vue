<script setup lang="ts">
import { maximised } from './navigation.ts';
import SceneView from './SceneView.vue';
import SliceView from './SliceView.vue';
</script>

<template>
  <main :class="{ four: maximised === null }">
    <SliceView :normal="1" />
    <SliceView :normal="0" />
    <SliceView :normal="2" />
    <SceneView />
  </main>
</template>

<style scoped>
main {
  display: grid;
  min-width: 0;
  gap: 1px;
  background: var(--line);
}
.four {
  grid-template: 1fr 1fr / 1fr 1fr;
}
</style>
