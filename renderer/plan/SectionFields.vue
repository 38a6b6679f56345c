<script setup lang="ts">
import { computed } from 'vue';
import type { Angles } from '../../core/planning/profiles.ts';
import NumberInput from '../common/NumberInput.vue';
import { cursorMm } from '../viewer/navigation.ts';
import { settings } from './state.ts';

/** Each takes away the side that the 3D view first looks from. */
const PLANES: Record<string, Angles> = {
  Coronal: { tiltDeg: 90, swivelDeg: 0 },
  Sagittal: { tiltDeg: 90, swivelDeg: 270 },
  Horizontal: { tiltDeg: 0, swivelDeg: 0 },
};
const ANGLES = [
  ['tiltDeg', 'Tilt', 180],
  ['swivelDeg', 'Swivel', 360],
] as const;

function cut(angles: Angles): void {
  const { tiltDeg, swivelDeg } = angles;
  Object.assign(settings.value, {
    along: false,
    section: { tiltDeg, swivelDeg, atMm: [...cursorMm.value] },
  });
}

const isOn = computed({
  get: () => settings.value.section !== null,
  set: (on) => (on ? cut(PLANES.Coronal) : (settings.value.section = null)),
});
</script>

<template>
  <div class="row">
    <label class="row grow"><input v-model="isOn" type="checkbox" />Section</label>
    <button v-if="settings.section" class="link" @click="cut(settings.section)">
      Through the cursor
    </button>
  </div>
  <template v-if="settings.section">
    <div class="row">
      <button v-for="(angles, name) in PLANES" :key="name" class="button grow" @click="cut(angles)">
        {{ name }}
      </button>
    </div>
    <div v-for="[key, name, max] in ANGLES" :key="key" class="field">
      <span>{{ name }}</span>
      <div class="slider">
        <input
          v-model.number="settings.section[key]"
          type="range"
          :aria-label="`Section ${name} slider`"
          min="0"
          :max
        />
        <NumberInput
          v-model="settings.section[key]"
          :label="`Section ${name}`"
          unit="°"
          :min="0"
          :max
        />
      </div>
    </div>
    <p class="muted small">Scroll in the Section view to move the plane.</p>
  </template>
</template>
