<script setup lang="ts">
import type { Vec3 } from '../../core/geometry/affine.ts';
import { placeIn, readIn, SIGNS } from '../../core/planning/coordinates.ts';
import ScaleFields from './ScaleFields.vue';
import { frame } from './state.ts';

defineProps<{ label: string }>();
const worldMm = defineModel<Vec3>({ required: true });
</script>

<template>
  <ScaleFields
    v-if="frame"
    :label
    :title="`In mm from ${frame.origin}. ${SIGNS}.`"
    :model-value="readIn(frame, worldMm)"
    @update:model-value="worldMm = placeIn(frame, $event)"
  />
</template>
