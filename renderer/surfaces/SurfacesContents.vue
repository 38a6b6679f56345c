<script setup lang="ts">
import { ref, watch } from 'vue';
import { reviewFile } from '../api/call.ts';
import TabButtons from '../common/TabButtons.vue';
import LabelTree from '../curate/LabelTree.vue';
import { surfaces } from '../project/state.ts';
import SurfaceList from './SurfaceList.vue';

const tab = ref<'Labels' | 'Surfaces'>('Labels');

watch(surfaces, ({ length }) => length > 0 && (tab.value = 'Surfaces'), { immediate: true });
</script>

<template>
  <TabButtons v-if="!reviewFile || surfaces.length" v-model="tab" :names="['Labels', 'Surfaces']" />
  <LabelTree v-if="tab === 'Labels'" />
  <SurfaceList v-else />
</template>
