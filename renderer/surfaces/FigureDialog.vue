<script setup lang="ts">
import { watchDebounced } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { FIGURE_PIXELS } from '../../core/project/scene.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import NumberInput from '../common/NumberInput.vue';
import { drawFigure, viewNames } from './figure.ts';
import { scene } from './settings.ts';

const emit = defineEmits<{ close: [agreed?: boolean] }>();

const PREVIEW_PIXELS = 800;

const figure = computed(() => scene.value.figure);
const canvas = useTemplateRef('canvas');

function showPreview(): void {
  const pen = canvas.value?.getContext('2d');
  if (!pen) return;
  const drawn = drawFigure(
    Math.min(1, PREVIEW_PIXELS / Math.max(figure.value.width, figure.value.height)),
  );
  Object.assign(pen.canvas, { width: drawn.width, height: drawn.height });
  pen.drawImage(drawn, 0, 0);
}

watchDebounced([figure, canvas], showPreview, { debounce: 200, deep: true });
</script>

<template>
  <ModalFrame
    title="Export a figure"
    verb="Choose a file"
    wide
    @close="emit('close')"
    @submit="emit('close', true)"
  >
    <div class="halves">
      <div class="settings">
        <div v-for="(label, key) in { width: 'Width', height: 'Height' }" :key class="field">
          <span>{{ label }}</span>
          <NumberInput
            :label
            unit="px"
            v-bind="FIGURE_PIXELS"
            :model-value="figure[key]"
            @update:model-value="figure[key] = Math.round($event)"
          />
        </div>
        <div class="field">
          <span>Background</span>
          <ChoiceButtons
            v-model="figure.ground"
            label="Background"
            :choices="[
              ['white', 'White'],
              ['black', 'Black'],
              ['clear', 'Transparent'],
            ]"
          />
        </div>
        <div class="views" role="group" aria-label="Views">
          <label v-for="name in viewNames" :key="name" class="row">
            <input v-model="figure.views" type="checkbox" :value="name" />{{ name }}
          </label>
        </div>
        <label class="row"><input v-model="figure.legend" type="checkbox" />Legend</label>
        <label class="row"
          ><input v-model="figure.captions" type="checkbox" />Names, sides and scale bars</label
        >
      </div>
      <div class="preview">
        <canvas ref="canvas" width="0" height="0" aria-label="Preview of the figure" />
      </div>
    </div>
  </ModalFrame>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: 20rem minmax(0, 1fr);
  gap: 1rem;
}
.settings {
  display: grid;
  align-content: start;
  gap: 0.5rem;
}
.views {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.25rem;
  padding-block: 0.5rem;
  border-block: 1px solid var(--line);
}
.views > :first-child {
  grid-column: span 2;
}
.preview {
  display: grid;
  place-items: center;
  height: 23rem;
  border-radius: var(--radius);
  background: var(--sunken);
}
canvas {
  max-width: 100%;
  max-height: 23rem;
  background: repeating-conic-gradient(#fff 0 25%, #d5d9de 0 50%) 0 0 / 1rem 1rem;
}
</style>
