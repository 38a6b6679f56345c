<script setup lang="ts">
import { computed, watch } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import { labelById, labelLayer } from '../project/state.ts';
import ToolButtons from '../viewer/ToolButtons.vue';
import { tool } from '../viewer/tools.ts';
import { TOOLS } from './actions.ts';
import { BRUSH, brush, DIAMETER_LIMITS_MM, ERASER } from './brush.ts';
import { table } from './labels.ts';

const [least, most] = DIAMETER_LIMITS_MM;
const byName = computed(() => table.value.labels.toSorted((a, b) => a.name.localeCompare(b.name)));
const logDiameter = computed({
  get: () => Math.log10(brush.diameterMm),
  set: (power) => (brush.diameterMm = Number((10 ** power).toPrecision(2))),
});

// An id means another structure in another layer.
watch([() => labelLayer.value?.id, labelById], ([layer, byId], [lastLayer]) => {
  if (typeof brush.over === 'number' && (layer !== lastLayer || !byId.has(brush.over)))
    brush.over = 'empty';
});
</script>

<template>
  <section class="section" aria-label="Tools">
    <ToolButtons :tools="TOOLS" />
    <template v-if="tool === BRUSH || tool === ERASER">
      <div class="field">
        <span>Diameter</span>
        <div class="diameter">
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
        <select v-model="brush.over">
          <option value="all">Everything</option>
          <option value="empty">Only empty voxels</option>
          <optgroup label="Only one label">
            <option v-for="{ id, name } in byName" :key="id" :value="id">{{ name }}</option>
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
.diameter {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 5.4rem;
  align-items: center;
  gap: 0.4rem;
}
p {
  font-size: 0.9rem;
}
</style>
