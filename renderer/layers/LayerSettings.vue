<script setup lang="ts">
import { computed } from 'vue';
import { axisLetters, describeVoxel } from '../../core/geometry/grid.ts';
import type { Layer } from '../../core/project/layer.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import TextButton from '../common/TextButton.vue';
import { viewOf } from '../project/state.ts';
import { CHECK_HEADER } from '../repair/actions.ts';
import ImageSettings from './ImageSettings.vue';

const { layer } = defineProps<{ layer: Layer }>();

const settings = computed(() => viewOf(layer));
const geometry = computed(() => {
  const { grid, header } = layer;
  const axes = sidesAreKnown(header) ? `stored ${axisLetters(grid)}` : 'sides unknown';
  return `${grid.dims.join('×')} · ${describeVoxel(grid)} · ${axes}`;
});
</script>

<template>
  <section class="section" aria-label="Display">
    <div class="heading">
      <h2>Display</h2>
      <TextButton class="link small" :action="CHECK_HEADER" />
    </div>
    <div>
      <p class="ellipsis" :title="layer.sourcePath || layer.name">{{ layer.name }}</p>
      <p class="muted small">{{ geometry }}</p>
    </div>
    <p v-for="warning in layer.warnings" :key="warning" class="warning small">{{ warning }}</p>
    <ImageSettings v-if="layer.kind === 'image'" :layer />
    <ChoiceButtons
      v-else
      v-model="settings.style"
      label="Label style"
      :choices="[
        ['filled', 'Filled'],
        ['outlined', 'Outlined'],
        ['both', 'Both'],
      ]"
    />
    <label class="field">
      <span>Opacity</span>
      <input v-model.number="settings.opacity" type="range" max="1" step="0.05" />
    </label>
  </section>
</template>
