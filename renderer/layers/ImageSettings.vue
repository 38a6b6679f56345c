<script setup lang="ts">
import { computed } from 'vue';
import { COLOUR_MAP_NAMES, COLOUR_MAPS } from '../../core/display/colourmaps.ts';
import type { Range } from '../../core/display/contrast.ts';
import type { ImageLayer } from '../../core/project/layer.ts';
import { frameCount } from '../../core/volume.ts';
import NumberInput from '../common/NumberInput.vue';
import { showFrame } from '../project/showing.ts';
import { viewOf } from '../project/state.ts';
import { images } from '../project/voxels.ts';
import { rangeOf } from '../viewer/coats.ts';
import ContrastHistogram from './ContrastHistogram.vue';

const { layer } = defineProps<{ layer: ImageLayer }>();

const settings = computed(() => viewOf(layer));
const contrast = computed(() => images.get(layer.id)?.contrast);
const frames = computed(() => frameCount(layer.header));
const range = computed({
  get: () => rangeOf(layer),
  set: (next: Range) => (settings.value.range = next),
});
const width = computed(() => range.value[1] - range.value[0]);
const level = computed(() => (range.value[0] + range.value[1]) / 2);

function setWindow(nextWidth: number, nextLevel: number): void {
  if (nextWidth > 0) range.value = [nextLevel - nextWidth / 2, nextLevel + nextWidth / 2];
}
</script>

<template>
  <ContrastHistogram
    v-if="contrast"
    v-model="range"
    :contrast
    :stops="COLOUR_MAPS[settings.colourMap]"
  />
  <div class="field">
    <span title="Window and level">W / L</span>
    <div class="row">
      <NumberInput
        label="Window"
        :min="0"
        :model-value="width"
        @update:model-value="setWindow($event, level)"
      />
      <NumberInput
        label="Level"
        :model-value="level"
        @update:model-value="setWindow(width, $event)"
      />
    </div>
  </div>
  <div class="field">
    <span>Colours</span>
    <div class="row">
      <select v-model="settings.colourMap" class="grow" aria-label="Colour map">
        <option v-for="name in COLOUR_MAP_NAMES" :key="name">{{ name }}</option>
      </select>
      <button
        class="button"
        title="Set the range from the histogram"
        :disabled="!settings.range"
        @click="settings.range = null"
      >
        Auto
      </button>
    </div>
  </div>
  <label v-if="frames > 1" class="field">
    <span>Volume {{ settings.frame + 1 }}</span>
    <input
      type="range"
      :max="frames - 1"
      :value="settings.frame"
      @input="showFrame(layer, ($event.target as HTMLInputElement).valueAsNumber)"
    />
  </label>
</template>

<style scoped>
.field > span {
  white-space: nowrap;
}
</style>
