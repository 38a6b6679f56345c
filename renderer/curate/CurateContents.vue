<script setup lang="ts">
import { activeLabel, labelLayer } from '../project/state.ts';
import { selection } from './hierarchy/selection.ts';
import SelectionPanel from './hierarchy/SelectionPanel.vue';
import LabelEditor from './LabelEditor.vue';
import LabelTree from './LabelTree.vue';
</script>

<template>
  <LabelTree />
  <SelectionPanel v-if="selection.length > 1" />
  <LabelEditor
    v-else-if="labelLayer && activeLabel"
    :key="`${labelLayer.id} ${activeLabel.id}`"
    :layer="labelLayer"
    :label="activeLabel"
  />
</template>
