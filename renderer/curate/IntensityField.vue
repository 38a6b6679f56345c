<script setup lang="ts">
import { computed, watch } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import type { ImageLayer } from '../../core/project/layer.ts';
import NumberInput from '../common/NumberInput.vue';
import { images } from '../project/voxels.ts';
import { cursorMm } from '../viewer/navigation.ts';

const { field, layer } = defineProps<{ field: Field; layer: ImageLayer }>();
const value = defineModel<number | undefined>({ required: true });

/** The two limits start this share of the image's range around its value at the cursor. */
const HALF_WIDTH = 0.06;

const image = computed(() => images.get(layer.id));
const extent = computed(() => image.value?.contrast.extent ?? [0, 1]);

function startAtCursor(): void {
  const [low, high] = image.value?.contrast.automatic ?? [0, 1];
  const stored = image.value?.data[offsetAt(layer.grid, cursorMm.value)] ?? NaN;
  const here = stored * layer.scale.slope + layer.scale.intercept;
  const side = (field.name === 'low' ? -1 : 1) * HALF_WIDTH * (high - low);
  value.value = Number(((Number.isFinite(here) ? here : (low + high) / 2) + side).toPrecision(3));
}

// One image's values mean nothing in another.
watch(() => layer.id, startAtCursor);
watch(value, (now) => now === undefined && startAtCursor(), { immediate: true });
</script>

<template>
  <div class="slider">
    <input
      type="range"
      :aria-label="`${field.label} slider`"
      :min="extent[0]"
      :max="extent[1]"
      :step="10 ** Math.floor(Math.log10((extent[1] - extent[0]) / 200))"
      :value
      @input="value = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <NumberInput
      :model-value="value ?? 0"
      :label="field.label"
      @update:model-value="value = $event"
    />
  </div>
</template>
