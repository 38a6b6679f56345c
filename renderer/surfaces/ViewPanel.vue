<script setup lang="ts">
import { computed } from 'vue';
import type { Axis } from '../../core/geometry/affine.ts';
import NumberInput from '../common/NumberInput.vue';
import { cursorMm, sceneBox } from '../viewer/navigation.ts';
import { LOOK_ACTIONS } from './aiming.ts';
import { scene } from './settings.ts';
import { unfolded } from './shapes.ts';

const CUTS: [name: string, axis: Axis, sign: 1 | -1][] = [
  ['Left', 0, -1],
  ['Right', 0, 1],
  ['Front', 1, 1],
  ['Back', 1, -1],
  ['Top', 2, 1],
  ['Bottom', 2, -1],
];

const cut = computed({
  get: () =>
    CUTS.findIndex(
      ([, axis, sign]) => axis === scene.value.clip?.axis && sign === scene.value.clip.sign,
    ),
  set(n) {
    if (n < 0) return void (scene.value.clip = null);
    const [[, axis, sign], before] = [CUTS[n], scene.value.clip];
    scene.value.clip = {
      axis,
      sign,
      atMm: before?.axis === axis ? before.atMm : Number(cursorMm.value[axis].toFixed(1)),
    };
  },
});
</script>

<template>
  <section class="section" aria-label="Viewpoint">
    <div class="looks">
      <button
        v-for="{ name, title, enabled, run } in LOOK_ACTIONS"
        :key="name"
        :disabled="!enabled()"
        class="button"
        :title
        @click="run"
      >
        {{ name }}
      </button>
    </div>
    <div v-if="!unfolded" class="field" title="Clip by a plane, which starts at the cursor">
      <span>Cut away</span>
      <select v-model="cut" aria-label="Cut away">
        <option :value="-1">Nothing</option>
        <option v-for="([name], n) in CUTS" :key="name" :value="n">{{ name }}</option>
      </select>
    </div>
    <div v-if="scene.clip && !unfolded" class="field">
      <span>At {{ 'xyz'[scene.clip.axis] }}</span>
      <div class="slider">
        <input
          v-model.number="scene.clip.atMm"
          type="range"
          aria-label="Cut slider"
          :min="Math.floor(sceneBox.min[scene.clip.axis])"
          :max="Math.ceil(sceneBox.max[scene.clip.axis])"
          step="0.1"
        />
        <NumberInput v-model="scene.clip.atMm" label="Cut at" unit="mm" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.looks {
  display: flex;
  gap: 0.2rem;
}
.slider {
  grid-template-columns: minmax(0, 1fr) 6rem;
}
.button {
  flex: auto;
  height: 1.8rem;
  padding: 0;
  font-size: 0.9rem;
}
</style>
