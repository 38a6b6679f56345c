<script setup lang="ts">
import { computed } from 'vue';
import type { State } from '../../../core/review/statuses.ts';
import { LOOKS } from './looks.ts';

const { state } = defineProps<{ state: State }>();
const title = computed(() =>
  state === 'lapsed' ? 'Approval lapsed: edited since' : LOOKS[state].title,
);
</script>

<template>
  <span role="img" :title :aria-label="title" :style="{ color: LOOKS[state].colour }">
    <component :is="LOOKS[state].icon" />
  </span>
</template>

<style scoped>
span {
  display: grid;
  flex: none;
}
</style>
