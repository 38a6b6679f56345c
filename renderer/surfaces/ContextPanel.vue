<script setup lang="ts">
import { computed } from 'vue';
import { FOG_PRESET_NAMES } from '../../core/display/fog.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { stack } from '../project/state.ts';
import { images } from '../project/voxels.ts';
import { fogPreset, glassLayer, imageLayers, isoLevel, isoMesh, renderedImage } from './context.ts';
import { scene } from './settings.ts';

const image = computed(() => scene.value.image);
const level = computed({
  get: () => isoLevel.value,
  set: (next) => (image.value.level = Number(next.toPrecision(4))),
});
const preset = computed({ get: () => fogPreset.value, set: (next) => (image.value.preset = next) });
const extent = computed(() => images.get(renderedImage.value?.id ?? 0)?.contrast.extent ?? [0, 1]);
const style = computed({
  get: () => image.value.style,
  set: (next) => Object.assign(image.value, { style: next, layer: renderedImage.value?.id }),
});
</script>

<template>
  <section class="section" aria-label="Context">
    <div class="heading"><h2>Context</h2></div>
    <div class="field">
      <span>Glass brain</span>
      <LayerSelect
        label="Glass brain"
        none="None"
        :layers="stack"
        :model-value="glassLayer?.id ?? 0"
        @update:model-value="scene.glass = $event"
      />
    </div>
    <div v-if="renderedImage" class="field">
      <span>Image</span>
      <ChoiceButtons
        v-model="style"
        label="Image in 3D"
        :choices="[
          ['none', 'Off'],
          ['surface', 'Surface'],
          ['volume', 'Volume'],
        ]"
      />
    </div>
    <template v-if="renderedImage && style !== 'none'">
      <div class="field">
        <span>Of</span>
        <LayerSelect
          label="Rendered image"
          :layers="imageLayers"
          :model-value="renderedImage.id"
          @update:model-value="Object.assign(image, { layer: $event, level: null, preset: null })"
        />
      </div>
      <div v-if="style === 'volume'" class="field">
        <span>Preset</span>
        <select v-model="preset" aria-label="Preset">
          <option v-for="name in FOG_PRESET_NAMES" :key="name">{{ name }}</option>
        </select>
      </div>
      <template v-else>
        <div class="field">
          <span>Level</span>
          <div class="slider">
            <input
              v-model.number="level"
              type="range"
              aria-label="Level slider"
              :min="extent[0]"
              :max="extent[1]"
              step="any"
            />
            <NumberInput v-model="level" label="Iso level" />
          </div>
        </div>
        <p v-if="isoMesh?.triangles.length === 0" class="warning small">
          No voxel reaches this level.
        </p>
        <label class="field">
          <span>Opacity</span>
          <input v-model.number="image.opacity" type="range" min="0.05" max="1" step="0.05" />
        </label>
      </template>
    </template>
    <label class="row"
      ><input v-model="scene.contours" type="checkbox" />Contours in the slices</label
    >
  </section>
</template>
