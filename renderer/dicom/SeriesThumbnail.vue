<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Thumbnail } from '../../core/api/dicom.ts';

const { thumbnail } = defineProps<{ thumbnail: Thumbnail; label: string }>();
const canvas = useTemplateRef('canvas');

watchPostEffect(() => {
  const picture = new ImageData(thumbnail.side, thumbnail.side);
  thumbnail.greys.forEach((grey, n) => picture.data.set([grey, grey, grey, 255], 4 * n));
  canvas.value?.getContext('2d')?.putImageData(picture, 0, 0);
});
</script>

<template>
  <canvas
    ref="canvas"
    role="img"
    :aria-label="label"
    :title="label"
    :width="thumbnail.side"
    :height="thumbnail.side"
  />
</template>

<style scoped>
canvas {
  flex: none;
  width: 5.4rem;
  height: 5.4rem;
  border-radius: 3px;
}
</style>
