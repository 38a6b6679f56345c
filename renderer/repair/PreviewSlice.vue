<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { composite, type ImageCoat, type LabelCoat } from '../../core/display/composite.ts';
import { edgeLetters, orientationOf, pixelAt, rasterAround } from '../../core/display/raster.ts';
import { SLICE_NAMES, wholeRect } from '../../core/display/raster.ts';
import { perAxis, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, type Grid } from '../../core/geometry/grid.ts';
import { sliceOnGrid } from '../../core/repair/preview.ts';
import { view } from '../project/state.ts';

/** What a row of slices shows. */
export interface Look {
  coats: (ImageCoat | LabelCoat)[];
  /** Its edge is drawn. */
  grid: Grid;
  /** The coats have yet to be put on that grid. */
  isRegridded: boolean;
  centreMm: Vec3;
  throughMm: Vec3;
  spanMm: number;
  hasSides: boolean;
}

const { look, normal } = defineProps<{ look: Look; normal: Axis }>();

const SIZE = [270, 225];
const canvas = useTemplateRef('canvas');
const orientation = computed(() => orientationOf(normal, view.value.radiological));
const raster = computed(() => {
  const centre = perAxis((axis) => (axis === normal ? look.throughMm : look.centreMm)[axis]);
  return rasterAround(orientation.value, centre, look.spanMm / SIZE[1], SIZE);
});

watchPostEffect(() => {
  const [pen, picture] = [canvas.value?.getContext('2d'), raster.value];
  if (!pen) return;
  const image = pen.createImageData(picture.width, picture.height);
  const coats = look.coats.map((coat) =>
    look.isRegridded ? sliceOnGrid(coat, look.grid, picture) : coat,
  );
  composite(new Int32Array(image.data.buffer), picture, wholeRect(picture), coats);
  pen.putImageData(image, 0, 0);
  const box = boundsMm(look.grid);
  const [low, high, zero] = [box.min, box.max, [0, 0, 0] as Vec3].map((at) => pixelAt(picture, at));
  pen.strokeStyle = '#ffffff40';
  pen.strokeRect(low[0], low[1], high[0] - low[0], high[1] - low[1]);
  pen.fillStyle = '#4cc9c0';
  pen.fillRect(zero[0] - 6, zero[1] - 1, 12, 2);
  pen.fillRect(zero[0] - 1, zero[1] - 6, 2, 12);
});
</script>

<template>
  <div class="slice" role="img" :aria-label="SLICE_NAMES[normal]">
    <canvas ref="canvas" :width="SIZE[0]" :height="SIZE[1]" />
    <b v-for="(letter, edge) in edgeLetters(orientation)" :key="edge" :class="edge">{{
      look.hasSides ? letter : '?'
    }}</b>
  </div>
</template>

<style scoped>
.slice {
  position: relative;
}
canvas {
  display: block;
  width: 100%;
  border-radius: var(--radius);
}
b {
  position: absolute;
  top: 50%;
  left: 50%;
  translate: -50% -50%;
  color: var(--warning);
  text-shadow:
    0 0 3px #000,
    0 0 3px #000;
}
.left {
  left: 0.6rem;
}
.right {
  left: calc(100% - 0.6rem);
}
.top {
  top: 0.7rem;
}
.bottom {
  top: calc(100% - 0.7rem);
}
</style>
