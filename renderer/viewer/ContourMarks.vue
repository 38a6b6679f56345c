<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Raster } from '../../core/display/raster.ts';
import { invert, type Axis } from '../../core/geometry/affine.ts';
import { contoured, contourOf } from './contours.ts';

const { normal, raster } = defineProps<{ normal: Axis; raster: Raster }>();

const canvas = useTemplateRef('canvas');

watchPostEffect(() => {
  const pen = canvas.value?.getContext('2d');
  if (!pen) return;
  Object.assign(pen.canvas, { width: raster.width, height: raster.height });
  pen.lineWidth = (1.2 * raster.width) / (pen.canvas.clientWidth || raster.width);
  const m = invert(raster.affine);
  for (const { mesh, colour } of contoured.value) {
    const ends = contourOf(mesh, normal, raster);
    const at = (n: number, c: number): number =>
      m[c] * ends[n] + m[4 + c] * ends[n + 1] + m[8 + c] * ends[n + 2] + m[12 + c];
    pen.beginPath();
    for (let n = 0; n < ends.length; n += 6) {
      pen.moveTo(at(n, 0), at(n, 1));
      pen.lineTo(at(n + 3, 0), at(n + 3, 1));
    }
    pen.strokeStyle = colour;
    pen.stroke();
  }
});
</script>

<template>
  <canvas ref="canvas" class="contours" />
</template>

<style scoped>
.contours {
  pointer-events: none;
}
</style>
