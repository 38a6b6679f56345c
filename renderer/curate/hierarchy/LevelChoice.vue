<script setup lang="ts">
import { computed } from 'vue';
import { levelNumbers } from '../../../core/labels/hierarchy.ts';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import { depth, level, showLevel } from './level.ts';

const choices = computed(() =>
  levelNumbers(depth.value).map((n): [string, string] => [`${n}`, `${n}`]),
);
</script>

<template>
  <div v-if="depth > 1" class="row" title="The level that is shown and painted">
    <span class="muted">Level</span>
    <ChoiceButtons
      class="grow levels"
      label="Level"
      :choices
      :model-value="String(level)"
      @update:model-value="showLevel(Number($event))"
    />
  </div>
</template>

<style scoped>
.levels {
  flex-wrap: wrap;
}
</style>
