<script setup lang="ts">
import { Maximize2, Minimize2 } from '@lucide/vue';
import { computed } from 'vue';
import type { Axis } from '../../core/geometry/affine.ts';
import IconButton from '../common/IconButton.vue';
import { maximised, toggleMaximised } from './navigation.ts';

const props = defineProps<{ which: Axis | '3D'; title: string; detail: string; pixelMm: number }>();

const LONGEST_BAR = 110;

const barMm = computed(() => {
  const mostMm = LONGEST_BAR * props.pixelMm;
  const decade = 10 ** Math.floor(Math.log10(mostMm));
  return Number((decade * ([5, 2].find((n) => n * decade <= mostMm) ?? 1)).toPrecision(1));
});
</script>

<template>
  <section
    v-show="maximised === null || maximised === which"
    class="view"
    :aria-label="`${title} view`"
  >
    <slot />
    <h2>
      {{ title }} <span class="muted">{{ detail }}</span>
    </h2>
    <div v-if="barMm > 0" class="scale" :style="{ width: `${barMm / pixelMm}px` }">
      {{ barMm }} mm
    </div>
    <div class="buttons">
      <slot name="buttons" />
      <IconButton
        :icon="maximised === null ? Maximize2 : Minimize2"
        :label="maximised === null ? 'Fill the window' : 'Show all views'"
        @click="toggleMaximised(which)"
      />
    </div>
  </section>
</template>

<style scoped>
.view {
  --shade: #0008;
  position: relative;
  overflow: hidden;
  background: #000;
  text-shadow:
    0 0 3px #000,
    0 0 2px #000;
}
.view :deep(.canvas),
.view :deep(canvas) {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  touch-action: none;
}
.view :deep(.letter) {
  position: absolute;
  translate: -50% -50%;
  color: var(--warning);
  font-weight: 700;
  pointer-events: none;
}
h2,
.scale {
  position: absolute;
  left: 0.6rem;
  border-radius: 1px;
  background: var(--shade);
  box-shadow: 0 0 0 3px var(--shade);
  pointer-events: none;
}
h2 {
  top: 0.4rem;
}
h2 span {
  display: block;
  color: #c3cad3;
  font-weight: 400;
}
.scale {
  bottom: 0.6rem;
  border-bottom: 2px solid var(--text);
  font-size: 0.85rem;
  white-space: nowrap;
}
.buttons {
  position: absolute;
  top: 0.25rem;
  right: 0.25rem;
  display: flex;
  border-radius: var(--radius);
  background: #0009;
}
</style>
