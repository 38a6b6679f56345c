<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { opposite, type Direction } from '../../../core/building/layout.ts';
import { drawSections, type Edges, type Scene } from '../../../core/building/viewing.ts';
import { readerOn } from '../../../core/curation/imaging.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import type { ImageLayer } from '../../../core/project/layer.ts';
import { images } from '../../project/voxels.ts';
import { rangeOf } from '../../viewer/coats.ts';

const { plane, scene, image, edges, zero } = defineProps<{
  label: string;
  plane: Grid;
  scene: Scene;
  /** What is drawn below the sections. */
  image: ImageLayer | undefined;
  edges: Partial<Edges>;
  /** Where both coordinates are 0, in the plane's pixels. */
  zero: number[];
}>();
const emit = defineEmits<{ point: [pixel: number[]] }>();
const canvas = useTemplateRef('canvas');

function greyOf(layer?: ImageLayer): Scene['greyAt'] {
  const data = layer && images.get(layer.id)?.data;
  if (!data) return undefined;
  const [low, high] = rangeOf(layer);
  const read = readerOn(plane, { ...layer, data, span: high - low });
  return (i, j) => (read(i, j, 0) - low) / (high - low);
}

watchPostEffect(() => {
  const { buffer } = drawSections(plane, { ...scene, greyAt: greyOf(image) });
  const picture = new ImageData(new Uint8ClampedArray(buffer), plane.dims[0]);
  canvas.value?.getContext('2d')?.putImageData(picture, 0, 0);
});

const ends = (direction?: Direction): string[] =>
  direction ? [direction, opposite(direction)] : ['not stated', 'not stated'];
const words = computed(() => {
  const [[right, left], [top, bottom]] = [ends(edges.right), ends(edges.top)];
  return { right, left, top, bottom };
});
const shares = computed(() =>
  zero.map((pixel, axis) => `${(100 * (pixel + 0.5)) / plane.dims[axis]}%`),
);

function point({ offsetX, offsetY }: MouseEvent): void {
  const { clientWidth = 1, clientHeight = 1 } = canvas.value ?? {};
  const places = [offsetX / clientWidth, offsetY / clientHeight];
  emit(
    'point',
    places.map((share, axis) => share * plane.dims[axis] - 0.5),
  );
}
</script>

<template>
  <div class="view" role="group" :aria-label="label">
    <span v-for="(word, edge) in words" :key="edge" :class="edge" :data-edge="edge">{{
      word
    }}</span>
    <div class="room">
      <div class="picture" :style="{ '--ratio': plane.dims[0] / plane.dims[1] }">
        <canvas ref="canvas" :width="plane.dims[0]" :height="plane.dims[1]" @click="point" />
        <svg aria-hidden="true">
          <line :x1="shares[0]" :x2="shares[0]" y1="0" y2="100%" />
          <line :y1="shares[1]" :y2="shares[1]" x1="0" x2="100%" />
        </svg>
      </div>
    </div>
  </div>
</template>

<style scoped>
.view {
  display: grid;
  grid-template:
    '. top .' auto 'left room right' minmax(0, 1fr) '. bottom .' auto / auto minmax(0, 1fr)
    auto;
  padding: 0.15rem;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: #000;
}
span {
  place-self: center;
  color: var(--accent);
  font-weight: 600;
}
span::first-letter {
  text-transform: uppercase;
}
.top {
  grid-area: top;
}
.bottom {
  grid-area: bottom;
}
.left {
  grid-area: left;
  rotate: 180deg;
  writing-mode: vertical-rl;
}
.right {
  grid-area: right;
  writing-mode: vertical-rl;
}
.room {
  display: grid;
  grid-area: room;
  place-items: center;
  container-type: size;
}
.picture {
  position: relative;
  width: min(100cqw, 100cqh * var(--ratio));
  aspect-ratio: var(--ratio);
}
canvas,
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
svg {
  stroke: #fff9;
  stroke-dasharray: 3 4;
  pointer-events: none;
}
</style>
