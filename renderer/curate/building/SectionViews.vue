<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Survey } from '../../../core/api/building.ts';
import { describePosition, planeName, seenFrom } from '../../../core/building/layout.ts';
import { edgesAcross, gridOfThumbnails, planeAcross } from '../../../core/building/viewing.ts';
import { sampledPixel, sliceOf, type Scene } from '../../../core/building/viewing.ts';
import { IDENTITY, invert, transformPoint } from '../../../core/geometry/affine.ts';
import { boundsMm, boxAround, corners, type Grid } from '../../../core/geometry/grid.ts';
import { topImage, view } from '../../project/state.ts';
import SectionView from './SectionView.vue';
import type { Placed, Statement } from './stacking.ts';

const { survey, placed, statement } = defineProps<{
  survey: Survey;
  placed: Placed | null;
  statement: Statement;
}>();
const emit = defineEmits<{ zero: [column: number, row: number] }>();

const ACROSS_PIXELS = 320;
const { names, size, thumbnails } = survey;
const { step } = thumbnails;
const shown = ref(names.length >> 1);

const scene = computed((): Scene => {
  const stack: Grid = placed?.grid ?? { dims: [...size, names.length], affine: IDENTITY };
  const slices = placed?.slices ?? [...names.keys()];
  const opacity = placed && topImage.value ? 0.6 : 1;
  return { thumbnails, grid: gridOfThumbnails(stack, thumbnails), slices, opacity };
});
const slice = computed(() => scene.value.slices[shown.value]);
const zero = computed(() =>
  [statement.zeroColumn, statement.zeroRow].map((at = 0) => (at - sampledPixel(0, step)) / step),
);

const across = computed(() => {
  if (!placed) return null;
  const edges = edgesAcross(placed.layout, view.value.radiological);
  const boxes = [placed, topImage.value ?? placed].map(({ grid }) => boundsMm(grid));
  const plane = planeAcross(edges, boxes[0], boxAround(boxes.flatMap(corners)), ACROSS_PIXELS);
  const origin = transformPoint(invert(plane.affine), [0, 0, 0]).slice(0, 2);
  return { edges, plane, zero: origin, scene: { ...scene.value, marked: shown.value } };
});

function setZero(pixel: number[]): void {
  const [column, row] = pixel.map((at) => Math.round(at * step + sampledPixel(0, step)));
  emit('zero', column, row);
}
</script>

<template>
  <div class="views">
    <SectionView
      class="section-view"
      label="Section"
      title="Click where both coordinates are 0"
      :plane="sliceOf(scene.grid, slice)"
      :scene
      :image="placed ? topImage : undefined"
      :edges="statement"
      :zero
      @point="setZero"
    />
    <SectionView v-if="across" label="Across the sections" v-bind="across" :image="topImage" />
    <p v-else class="waiting muted">A cut across all the sections will show here.</p>
  </div>
  <div class="row">
    <input v-model.number="shown" type="range" aria-label="Section shown" :max="names.length - 1" />
    <output class="grow" aria-label="Place">
      <b>{{ names[shown] }}</b> <span class="muted">({{ shown + 1 }} of {{ names.length }})</span>
      <template v-if="placed">
        lies at {{ describePosition(placed.layout, slice) }}. It is {{ planeName(placed.layout) }},
        seen from {{ seenFrom(placed.layout) }}.
      </template>
    </output>
  </div>
</template>

<style scoped>
.views {
  display: grid;
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  gap: 0.5rem;
  height: 38vh;
}
.section-view :deep(canvas) {
  cursor: crosshair;
}
.waiting {
  display: grid;
  place-items: center;
  padding: 1rem;
  border: 1px dashed var(--line);
  border-radius: var(--radius);
  text-align: center;
}
input {
  width: 10rem;
}
output {
  overflow-wrap: anywhere;
}
</style>
