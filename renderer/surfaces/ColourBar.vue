<script setup lang="ts">
import { computed } from 'vue';
import { barStops, tickTexts, type ColourBar } from '../../core/display/colour-bar.ts';

const { bar } = defineProps<{ bar: ColourBar }>();

const background = computed(() => {
  const stops = barStops(bar).map(([at, colour]) => `${colour} ${100 * at}%`);
  return `linear-gradient(to right, ${stops.join()})`;
});
</script>

<template>
  <figure aria-label="Colour bar">
    <figcaption class="ellipsis">{{ bar.title }}</figcaption>
    <div class="ramp" :style="{ background }" />
    <div class="ends">
      <span v-for="(text, n) in tickTexts(bar)" :key="n">{{ text }}</span>
    </div>
  </figure>
</template>

<style scoped>
figure {
  position: absolute;
  right: 0.6rem;
  bottom: 0.4rem;
  width: min(12rem, 35%);
  font-size: 0.85rem;
  pointer-events: none;
}
.ramp {
  height: 0.6rem;
  margin-block: 0.15rem;
  outline: 1px solid #fff4;
}
.ends {
  display: flex;
  justify-content: space-between;
}
</style>
