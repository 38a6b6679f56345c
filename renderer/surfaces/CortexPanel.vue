<script setup lang="ts">
import { computed } from 'vue';
import { MORPH_STATES } from '../../core/mesh/morphing.ts';
import { reviewFile } from '../api/call.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import OverlaySettings from './OverlaySettings.vue';
import { themes } from './overlays.ts';
import { scene } from './settings.ts';
import { morphPlaces, shownCortex, unfolded } from './shapes.ts';

const choices = computed(() =>
  morphPlaces.value.map((at): [string, string] => [
    `${at}`,
    MORPH_STATES[at].replace(/./, (c) => c.toUpperCase()),
  ]),
);

/** The slider gives the same length to each step, whichever shapes there are. */
const step = computed({
  get() {
    const [places, at] = [morphPlaces.value, scene.value.morph];
    const n = Math.max(
      0,
      places.findLastIndex((place) => place <= at),
    );
    return (
      n +
      (at > places[n] && n + 1 < places.length ? (at - places[n]) / (places[n + 1] - places[n]) : 0)
    );
  },
  set(next) {
    const [from, to] = [Math.floor(next), Math.ceil(next)].map((n) => morphPlaces.value[n]);
    scene.value.morph = from + (next % 1) * (to - from);
  },
});
const labelThemes = computed(() =>
  [...themes.value].flatMap(([theme, { kind }]) => (kind === 'labels' ? theme : [])),
);

function chosen(setting: 'colours' | 'borders'): string {
  return themes.value.has(scene.value[setting]) ? scene.value[setting] : '';
}
const valueOf = ({ target }: Event): string => (target as HTMLSelectElement).value;
</script>

<template>
  <section class="section" aria-label="Cortex">
    <div class="heading">
      <h2>{{ shownCortex.length ? 'Cortex' : 'Overlays' }}</h2>
    </div>
    <template v-if="choices.length > 1">
      <ChoiceButtons
        class="shapes"
        label="Shape"
        :choices
        :model-value="String(morphPlaces[step] ?? '')"
        @update:model-value="scene.morph = Number($event)"
      />
      <input
        v-model.number="step"
        type="range"
        aria-label="Morph"
        :max="choices.length - 1"
        step="0.02"
      />
    </template>
    <p v-if="unfolded" class="muted small">
      Unfolded, it has left its place, so nothing else is shown with it.
    </p>
    <div v-if="themes.size" class="field">
      <span>Colours</span>
      <select
        aria-label="Colour by"
        :value="chosen('colours')"
        @change="scene.colours = valueOf($event)"
      >
        <option value="">None</option>
        <option v-for="theme in themes.keys()" :key="theme" :value="theme">{{ theme }}</option>
      </select>
    </div>
    <p v-else-if="!reviewFile" class="muted small">
      To colour it, open values or labels, or map a volume under Make.
    </p>
    <OverlaySettings />
    <div v-if="labelThemes.length" class="field">
      <span>Borders</span>
      <select
        aria-label="Borders"
        :value="chosen('borders')"
        @change="scene.borders = valueOf($event)"
      >
        <option value="">None</option>
        <option v-for="theme in labelThemes" :key="theme" :value="theme">{{ theme }}</option>
      </select>
    </div>
  </section>
</template>

<style scoped>
.shapes {
  font-size: 0.9rem;
}
.shapes :deep(button) {
  padding-inline: 0.15rem;
}
</style>
