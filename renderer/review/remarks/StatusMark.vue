<script setup lang="ts">
import { computed } from 'vue';
import { structureEntry, trajectoryEntry } from './state.ts';
import StateIcon from './StateIcon.vue';

/** A label of the layer, or a trajectory of the plan, that is shown. */
const { label = 0, trajectory = '' } = defineProps<{ label?: number; trajectory?: string }>();
const state = computed(() => (structureEntry(label) ?? trajectoryEntry(trajectory))?.state);
</script>

<template>
  <StateIcon v-if="state && state !== 'not started'" :state />
</template>
