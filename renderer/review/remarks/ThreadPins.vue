<script setup lang="ts">
import { computed } from 'vue';
import type { Axis, Vec3 } from '../../../core/geometry/affine.ts';
import { view } from '../../project/state.ts';
import { heightIn } from '../../viewer/navigation.ts';
import { whoOf } from './looks.ts';
import { spreadPins } from './spreading.ts';
import { showPins, thread, threads } from './state.ts';
import { visitThread } from './visiting.ts';

const { which, onScreen } = defineProps<{
  which: Axis | '3D';
  onScreen: (worldMm: Vec3) => { x: number; y: number } | null;
}>();

/** A pin is faint beyond the first distance from a slice, and gone beyond the second. */
const [NEAR_MM, REACH_MM] = [0.25, 2];

const [SIZE_PX, DIGIT_PX] = [20, 7];

const pins = computed(() => {
  if (!showPins.value || !['Curate', 'Plan', 'Review'].includes(view.value.workspace)) return [];
  const inView = threads.value.flatMap((each) => {
    if (each.resolved && each !== thread.value) return [];
    const atMm = each.start.place.cursorMm;
    const awayMm = which === '3D' ? 0 : Math.abs(heightIn(which)(atMm));
    const at = awayMm <= REACH_MM && onScreen(atMm);
    if (!at) return [];
    const width = SIZE_PX + DIGIT_PX * (String(each.number).length - 1);
    return { each, far: awayMm > NEAR_MM, x: at.x, y: at.y, width };
  });
  return spreadPins(inView, SIZE_PX);
});
</script>

<template>
  <!-- Elsewhere a pin must not come between a tool and the slice. -->
  <button
    v-for="{ each, far, x, y, width, shift } in pins"
    :key="each.number"
    :class="{ far, aside: shift > 0, chosen: each === thread }"
    :style="{ left: `${x + shift}px`, top: `${y}px`, width: `${width}px`, height: `${SIZE_PX}px` }"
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
  border-radius: 1rem 1rem 1rem 0;
  background: var(--text);
  box-shadow: 0 0 0 1px #000;
  color: var(--sunken);
  font-size: 12px;
  text-align: center;
  font-weight: 700;
  text-shadow: none;
}
.aside {
  border-radius: 1rem;
}
.chosen {
  z-index: 1;
  background: var(--accent);
}
.far {
  opacity: 0.5;
}
</style>
