<script setup lang="ts" generic="Entry">
import { ref } from 'vue';

const PAGE = 60;

defineProps<{ entries: readonly Entry[] }>();
defineSlots<{ default: (props: { entry: Entry }) => unknown }>();
const shown = ref(PAGE);
</script>

<template>
  <template v-for="(entry, n) in entries.slice(0, shown)" :key="n"><slot :entry /></template>
  <button v-if="entries.length > shown" class="link" @click="shown += 5 * PAGE">
    Show more of the {{ entries.length }}
  </button>
</template>
