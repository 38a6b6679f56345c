<script setup lang="ts">
import { computed } from 'vue';
import { COLOUR_MAP_NAMES } from '../../core/display/colourmaps.ts';
import NumberInput from '../common/NumberInput.vue';
import { colourBar, hasNoValues, overlayViewOf, setOverlayView, themes } from './overlays.ts';
import { scene } from './settings.ts';

const settings = computed(() => overlayViewOf(scene.value.colours));
const maps = computed(() => themes.value.get(scene.value.colours)?.maps ?? []);
const map = computed({
  get: () => settings.value.map,
  set: (next) => setOverlayView({ map: next }),
});
const colourMap = computed({
  get: () => colourBar.value?.colourMap,
  set: (next) => setOverlayView({ colourMap: next }),
});
</script>

<template>
  <div v-if="maps.length > 1" class="field">
    <span>Map</span>
    <select v-model="map" aria-label="Map">
      <option v-for="(name, n) in maps" :key="n" :value="n">{{ n + 1 }} {{ name }}</option>
    </select>
  </div>
  <template v-if="colourBar">
    <p v-if="hasNoValues" class="warning small">All of this map's values are missing.</p>
    <div class="field">
      <span>Range</span>
      <div class="row">
        <NumberInput
          label="Lowest"
          :model-value="colourBar.range[0]"
          @update:model-value="setOverlayView({ range: [$event, colourBar.range[1]] })"
        />
        <NumberInput
          label="Highest"
          :model-value="colourBar.range[1]"
          @update:model-value="setOverlayView({ range: [colourBar.range[0], $event] })"
        />
      </div>
    </div>
    <div class="field">
      <span>Scale</span>
      <div class="row">
        <select v-model="colourMap" class="grow" aria-label="Colour scale">
          <option v-for="name in COLOUR_MAP_NAMES" :key="name">{{ name }}</option>
        </select>
        <button
          class="button"
          title="Set the range from the values"
          :disabled="!settings.range"
          @click="setOverlayView({ range: null })"
        >
          Auto
        </button>
      </div>
    </div>
    <div class="field" title="Values nearer to 0 than this are not coloured">
      <span>Threshold</span>
      <NumberInput
        label="Threshold"
        :min="0"
        :model-value="settings.threshold"
        @update:model-value="setOverlayView({ threshold: $event })"
      />
    </div>
  </template>
</template>
