<script setup lang="ts">
import { activeLabel, labelLayer } from '../project/state.ts';
import LabelEditor from './LabelEditor.vue';
import LabelTree from './LabelTree.vue';
</script>

<template>
  <LabelTree />
  <LabelEditor
    v-if="labelLayer && activeLabel"
    :key="`${labelLayer.id} ${activeLabel.id}`"
    :layer="labelLayer"
    :label="activeLabel"
  />
</template>
