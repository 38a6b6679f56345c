<script setup lang="ts">
import { Blend, Eye, EyeOff, Target } from '@lucide/vue';
import { computed } from 'vue';
import { shownKey } from '../shell/keys.ts';
import { structures } from './following.ts';
import { scene } from './settings.ts';
import { structuresShown } from './shapes.ts';
import { STRUCTURE_ACTIONS } from './showing.ts';
import { shownStructures } from './structure-parts.ts';

const ICONS = [Target, EyeOff, Blend, Eye];

const count = computed(() => `${shownStructures.value.length} of ${structures.value.length}`);
</script>

<template>
  <section class="section" aria-label="Structures">
    <label class="heading row">
      <h2>Structures</h2>
      <output v-if="structuresShown" class="muted small" aria-label="Structures shown">{{
        count
      }}</output>
      <input v-model="structuresShown" type="checkbox" aria-label="Show structures" />
    </label>
    <template v-if="structuresShown">
      <div class="tiles">
        <button
          v-for="(action, n) in STRUCTURE_ACTIONS"
          :key="action.title"
          class="tile"
          :title="`${action.title} (${shownKey(action)})`"
          :aria-pressed="action.checked?.()"
          :disabled="!action.enabled?.()"
          @click="action.run()"
        >
          <component :is="ICONS[n]" />{{ action.title }}
        </button>
      </div>
      <label class="field" title="The opacity of all but the active structure">
        <span>Others</span>
        <input v-model.number="scene.opacity" type="range" min="0.05" max="1" step="0.05" />
      </label>
      <label class="field" title="Take structures away, from the outside in">
        <span>Peel</span>
        <input v-model.number="scene.peel" type="range" max="1" step="0.005" />
      </label>
    </template>
  </section>
</template>

<style scoped>
.tiles {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  margin-inline: -0.3rem;
}
</style>
