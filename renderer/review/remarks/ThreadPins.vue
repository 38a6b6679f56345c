<script setup lang="ts">
import { computed } from 'vue';
import type { Axis, Vec3 } from '../../../core/geometry/affine.ts';
import { view } from '../../project/state.ts';
import { heightIn } from '../../viewer/navigation.ts';
import { whoOf } from './looks.ts';
import { showPins, thread, threads } from './state.ts';
import { visitThread } from './visiting.ts';

const { which, onScreen } = defineProps<{
  which: Axis | '3D';
  onScreen: (worldMm: Vec3) => { x: number; y: number } | null;
}>();

/** A pin is faint beyond the first distance from a slice, and gone beyond the second. */
const [NEAR_MM, REACH_MM] = [0.25, 2];

const pins = computed(() => {
  if (!showPins.value || !['Curate', 'Plan', 'Review'].includes(view.value.workspace)) return [];
  return threads.value.flatMap((each) => {
    if (each.resolved && each !== thread.value) return [];
    const atMm = each.start.place.cursorMm;
    const awayMm = which === '3D' ? 0 : Math.abs(heightIn(which)(atMm));
    const at = awayMm <= REACH_MM && onScreen(atMm);
    if (!at) return [];
    return { each, far: awayMm > NEAR_MM, style: { left: `${at.x}px`, top: `${at.y}px` } };
  });
});
</script>

<template>
  <!-- Elsewhere a pin must not come between a tool and the slice. -->
  <button
    v-for="{ each, far, style } in pins"
    :key="each.number"
    :class="{ far, chosen: each === thread }"
    :style
    :inert="view.workspace !== 'Review'"
    :aria-label="`Thread ${each.number}`"
    :title="`${whoOf(each.start)}: ${each.start.text.slice(0, 200)}`"
    tabindex="-1"
    @click="visitThread(each)"
  >
    {{ each.number }}
  </button>
</template>

<style scoped>
button {
  position: absolute;
  translate: 0 -100%;
  min-width: 1.45rem;
  height: 1.45rem;
  padding-inline: 0.3rem;
  border-radius: 1rem 1rem 1rem 0;
  background: var(--text);
  box-shadow: 0 0 0 1px #000;
  color: var(--sunken);
  font-size: 0.85rem;
  font-weight: 700;
  text-shadow: none;
}
.chosen {
  z-index: 1;
  background: var(--accent);
}
.far {
  opacity: 0.5;
}
</style>
