<script setup lang="ts">
import { computed } from 'vue';
import TabButtons from '../common/TabButtons.vue';
import type { Panel } from './panels.ts';

const { panels } = defineProps<{ panels: Panel[] }>();
const name = defineModel<string>({ required: true });

const offered = computed(() => panels.filter((each) => each.offered?.() ?? true));
const open = computed(
  () => offered.value.find((each) => each.name === name.value) ?? offered.value[0],
);
</script>

<template>
  <TabButtons
    :names="offered.map((each) => each.name)"
    :model-value="open.name"
    @update:model-value="name = $event"
  />
  <component :is="open.component" />
</template>
