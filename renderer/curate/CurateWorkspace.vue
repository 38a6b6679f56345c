<script setup lang="ts">
import LayerList from '../layers/LayerList.vue';
import LayerSettings from '../layers/LayerSettings.vue';
import { activeLabel, labelLayer, selectedLayer } from '../project/state.ts';
import ViewGrid from '../viewer/ViewGrid.vue';
import LabelEditor from './LabelEditor.vue';
import LabelTree from './LabelTree.vue';
import OperationPanel from './OperationPanel.vue';
import PreviewPanel from './PreviewPanel.vue';
import ToolPanel from './ToolPanel.vue';
</script>

<template>
  <div class="workspace">
    <aside class="left">
      <LayerList />
      <LabelTree />
      <LabelEditor
        v-if="labelLayer && activeLabel"
        :key="`${labelLayer.id} ${activeLabel.id}`"
        :layer="labelLayer"
        :label="activeLabel"
      />
    </aside>
    <ViewGrid />
    <aside class="right">
      <ToolPanel />
      <div class="scrolling">
        <LayerSettings v-if="selectedLayer" :layer="selectedLayer" />
        <OperationPanel v-if="labelLayer" />
      </div>
      <PreviewPanel />
    </aside>
  </div>
</template>

<style scoped>
.workspace {
  display: grid;
  grid-template: minmax(0, 1fr) / 20rem minmax(0, 1fr) 19.5rem;
  gap: 1px;
  background: var(--line);
}
aside {
  display: flex;
  flex-direction: column;
  min-width: 0;
  background: var(--panel);
}
.scrolling {
  flex: 1;
  overflow: hidden auto;
}
</style>
