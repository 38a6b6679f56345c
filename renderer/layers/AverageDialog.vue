<script setup lang="ts">
import { ref } from 'vue';
import { describeVoxel } from '../../core/geometry/grid.ts';
import type { Layer } from '../../core/project/layer.ts';
import ModalFrame from '../common/ModalFrame.vue';

const { images } = defineProps<{ images: Layer[] }>();
const emit = defineEmits<{ close: [chosen?: number[]] }>();

const chosen = ref<number[]>([]);
</script>

<template>
  <ModalFrame
    title="Average repeated scans"
    verb="Average"
    :disabled="chosen.length < 2"
    @close="emit('close')"
    @submit="emit('close', [...chosen])"
  >
    <label v-for="{ id, name, grid } in images" :key="id" class="row" :title="name">
      <input v-model="chosen" type="checkbox" :value="id" />
      <span class="grow ellipsis">{{ name }}</span>
      <span class="muted"
        >{{ id === chosen[0] ? 'gives the grid · ' : '' }}{{ describeVoxel(grid) }}</span
      >
    </label>
    <p class="muted">
      Each is aligned rigidly to the first that you choose, and their mean becomes a new layer. One
      that does not fit is left out.
    </p>
  </ModalFrame>
</template>
