<script setup lang="ts">
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import { penSeen } from '../viewer/slice-input.ts';
import { tool } from '../viewer/tools.ts';
import { brush, DIAMETER_LIMITS_MM, ERASER } from './brush.ts';

const [least, most] = DIAMETER_LIMITS_MM;
const logDiameter = computed({
  get: () => Math.log10(brush.diameterMm),
  set: (power) => (brush.diameterMm = Number((10 ** power).toPrecision(2))),
});
</script>

<template>
  <div class="field">
    <span>Diameter</span>
    <div class="slider">
      <input
        v-model.number="logDiameter"
        type="range"
        aria-label="Brush size"
        min="-1"
        :max="Math.log10(most)"
        step="0.05"
      />
      <NumberInput v-model="brush.diameterMm" label="Diameter" unit="mm" :min="least" :max="most" />
    </div>
  </div>
  <div class="field">
    <span>Shape</span>
    <ChoiceButtons
      v-model="brush.ball"
      label="Shape"
      :choices="[
        [false, '2D disc'],
        [true, '3D ball'],
      ]"
    />
  </div>
  <div v-if="tool === ERASER" class="field">
    <span>Erase</span>
    <ChoiceButtons
      v-model="brush.eraseAll"
      label="Erase"
      :choices="[
        [false, 'Active label'],
        [true, 'All'],
      ]"
    />
  </div>
  <label v-if="penSeen" class="row">
    <input v-model="brush.pressure" type="checkbox" />Pen pressure sets the size
  </label>
</template>
