<script setup lang="ts">
import { SliderRoot, SliderThumb, SliderTrack } from 'reka-ui';
import { computed } from 'vue';
import type { Contrast, Range } from '../../core/display/contrast.ts';

const props = defineProps<{ contrast: Contrast; stops: string[] }>();
const range = defineModel<Range>({ required: true });

/** The slider runs over thousandths of the histogram, whatever the image's units. */
const STEPS = 1000;

const places = computed(() => {
  const [low, high] = props.contrast.extent;
  return range.value.map((v) =>
    Math.max(0, Math.min(STEPS, Math.round((STEPS * (v - low)) / (high - low)))),
  );
});

function slide(next: number[] = places.value): void {
  const [low, high] = props.contrast.extent;
  const valueOf = (n: number): number =>
    next[n] === places.value[n] ? range.value[n] : low + ((high - low) * next[n]) / STEPS;
  range.value = [valueOf(0), valueOf(1)];
}

/** A square root keeps the tissue peaks visible beside the background's. */
const bars = computed(() => {
  const { counts } = props.contrast;
  const most = Math.max(1, ...counts);
  return `M0 1${counts.map((count, n) => `V${1 - Math.sqrt(count / most)}H${(n + 1) / counts.length}`).join('')}V1`;
});

const ramp = computed(() => {
  const [from, to] = places.value.map((place) => (100 * place) / STEPS);
  const last = props.stops.length - 1;
  const stops = props.stops.map((colour, n) => `${colour} ${from + ((to - from) * n) / last}%`);
  return `linear-gradient(to right, ${stops.join(', ')})`;
});
</script>

<template>
  <SliderRoot
    class="histogram"
    :model-value="places"
    :max="STEPS"
    :min-steps-between-thumbs="1"
    thumb-alignment="overflow"
    @update:model-value="slide"
  >
    <SliderTrack class="track">
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label="Histogram">
        <path :d="bars" />
      </svg>
      <span class="ramp" :style="{ background: ramp }" />
    </SliderTrack>
    <SliderThumb class="thumb" aria-label="Low end" />
    <SliderThumb class="thumb" aria-label="High end" />
  </SliderRoot>
</template>

<style scoped>
.histogram {
  position: relative;
  display: flex;
  height: 4rem;
  margin-inline: 3px;
  background: var(--sunken);
  touch-action: none;
}
.track {
  display: grid;
  flex: 1;
  grid-template-rows: minmax(0, 1fr) 0.5rem;
}
svg {
  width: 100%;
  height: 100%;
  fill: #566273;
}
.histogram :deep(.thumb) {
  width: 5px;
  height: 100%;
  border-radius: 3px;
  background: var(--accent);
  cursor: ew-resize;
  outline-offset: 1px;
}
</style>
