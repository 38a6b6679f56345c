<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import { onUnmounted, watchEffect } from 'vue';
import type { Vec3 } from '../../../core/geometry/affine.ts';
import { rounded } from '../../../core/wording.ts';
import IconButton from '../../common/IconButton.vue';
import { layerMarks, type Mark } from '../../viewer/comparison.ts';
import { goTo } from '../../viewer/navigation.ts';
import { landmarks, loadLandmarks, markCursor, pendingMm } from './landmarks.ts';

const place = (worldMm: Vec3): string => worldMm.map((mm) => rounded(mm, 1)).join(', ');

watchEffect(() => {
  const marks = landmarks.value.flatMap(({ name: text, movingMm, fixedMm }): Mark[] => [
    { worldMm: movingMm, text, shape: 'cross' },
    { worldMm: fixedMm, text, shape: 'ring' },
  ]);
  if (pendingMm.value) marks.push({ worldMm: pendingMm.value, text: '', shape: 'cross' });
  layerMarks.value = marks;
});
onUnmounted(() => (layerMarks.value = []));
</script>

<template>
  <div class="field" role="group" aria-label="Landmarks">
    <span>Landmarks</span>
    <div class="row">
      <button
        type="button"
        class="button grow"
        title="Put the cursor on a feature of the sections and mark it, then on the same feature of the MRI"
        @click="markCursor"
      >
        {{ pendingMm ? 'Mark on MRI' : 'Mark on sections' }}
      </button>
      <IconButton v-if="pendingMm" :icon="X" label="Drop the mark" @click="pendingMm = null" />
      <IconButton v-else :icon="FolderOpen" label="Load landmarks" @click="loadLandmarks" />
    </div>
  </div>
  <div v-if="landmarks.length" class="pairs small">
    <div v-for="({ name, movingMm, fixedMm }, n) in landmarks" :key="n" class="pair">
      <span class="muted ellipsis" :title="name">{{ name }}</span>
      <button type="button" class="link ellipsis" title="On the sections" @click="goTo(movingMm)">
        {{ place(movingMm) }}
      </button>
      <button type="button" class="warning ellipsis" title="On the MRI" @click="goTo(fixedMm)">
        {{ place(fixedMm) }}
      </button>
      <IconButton
        :icon="X"
        :label="`Remove landmark ${name}`"
        @click="landmarks = landmarks.toSpliced(n, 1)"
      />
    </div>
  </div>
</template>

<style scoped>
.pairs {
  max-height: 7.5rem;
  overflow: auto;
}
.pair {
  display: grid;
  grid-template-columns: 1.4rem repeat(2, minmax(0, 1fr)) auto;
  align-items: center;
  gap: 0.2rem;
}
.pair button {
  text-align: left;
}
</style>
