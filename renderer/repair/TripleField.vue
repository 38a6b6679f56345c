<script setup lang="ts">
import { AXES, type Vec3 } from '../../core/geometry/affine.ts';
import NumberInput from '../common/NumberInput.vue';

defineProps<{ label: string; names: string }>();
const triple = defineModel<Vec3>({ required: true });
</script>

<template>
  <div class="field">
    <span>{{ label }}</span>
    <div class="row">
      <NumberInput
        v-for="axis in AXES"
        :key="axis"
        class="grow"
        :label="`${label} ${names[axis]}`"
        :title="`${label} ${names[axis]}, in mm`"
        :model-value="triple[axis]"
        @update:model-value="triple = triple.with(axis, $event) as Vec3"
      />
      <span class="muted">mm</span>
    </div>
  </div>
</template>
