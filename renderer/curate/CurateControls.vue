<script setup lang="ts">
import LayerSettings from '../layers/LayerSettings.vue';
import { labelLayer, selectedLayer } from '../project/state.ts';
import OperationPanel from './OperationPanel.vue';
import PreviewPanel from './PreviewPanel.vue';
import ToolPanel from './ToolPanel.vue';
</script>

<template>
  <ToolPanel />
  <div class="scrolling">
    <LayerSettings v-if="selectedLayer" :layer="selectedLayer" />
    <OperationPanel v-if="labelLayer" />
  </div>
  <PreviewPanel />
</template>
