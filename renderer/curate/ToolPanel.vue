<script setup lang="ts">
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import ToolButtons from '../viewer/ToolButtons.vue';
import { tool } from '../viewer/tools.ts';
import { TOOLS } from './actions.ts';
import { BRUSH, brush, DIAMETER_LIMITS_MM, ERASER } from './brush.ts';
import { table } from './labels.ts';
import { painting } from './rules.ts';

const [least, most] = DIAMETER_LIMITS_MM;
const byName = computed(() => table.value.labels.toSorted((a, b) => a.name.localeCompare(b.name)));
const logDiameter = computed({
  get: () => Math.log10(brush.diameterMm),
  set: (power) => (brush.diameterMm = Number((10 ** power).toPrecision(2))),
});
</script>

<template>
  <section class="section" aria-label="Tools">
    <ToolButtons :tools="TOOLS" />
    <template v-if="tool === BRUSH || tool === ERASER">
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
          <NumberInput
            v-model="brush.diameterMm"
            label="Diameter"
            unit="mm"
            :min="least"
            :max="most"
          />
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
      <label v-if="tool === BRUSH" class="field">
        <span>Paint over</span>
        <select v-model="painting.over">
          <option value="all">Everything</option>
          <option value="empty">Only empty voxels</option>
          <optgroup label="Only one label">
            <option v-for="{ id, name } in byName" :key="id" :value="String(id)">{{ name }}</option>
          </optgroup>
        </select>
      </label>
      <div v-else class="field">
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
    </template>
    <p class="muted">{{ tool.hint }}</p>
  </section>
</template>

<style scoped>
p {
  font-size: 0.9rem;
}
</style>
