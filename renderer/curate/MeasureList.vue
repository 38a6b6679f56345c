<script setup lang="ts">
import { X } from '@lucide/vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { measureText } from '../../core/geometry/measures.ts';
import IconButton from '../common/IconButton.vue';
import { view } from '../project/state.ts';
import { goTo } from '../viewer/navigation.ts';

const placeText = (point: Vec3): string => point.map((mm) => mm.toFixed(1)).join(', ');
</script>

<template>
  <ul v-if="view.measures.length" aria-label="Measures">
    <li v-for="({ id, points }, n) in view.measures" :key="id" class="row">
      <button
        class="item grow"
        :title="`Go to it: ${points.map(placeText).join(' to ')}`"
        @click="goTo(points[points.length - 2])"
      >
        <b>{{ measureText(points) }}</b>
        <span class="muted small ellipsis">at {{ placeText(points[points.length - 2]) }}</span>
      </button>
      <IconButton :icon="X" label="Remove the measure" @click="view.measures.splice(n, 1)" />
    </li>
  </ul>
</template>

<style scoped>
ul {
  max-height: 9.5rem;
  padding: 0;
  overflow: auto;
}
.item {
  padding-left: 0.3rem;
}
b {
  font-weight: 600;
  white-space: nowrap;
}
</style>
