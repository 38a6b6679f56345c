<script setup lang="ts">
import { Box, Camera } from '@lucide/vue';
import { reviewFile } from '../api/call.ts';
import TabButtons from '../common/TabButtons.vue';
import TextButton from '../common/TextButton.vue';
import LayerSettings from '../layers/LayerSettings.vue';
import { labelLayers, selectedLayer, stack } from '../project/state.ts';
import ContextPanel from './ContextPanel.vue';
import CortexPanel from './CortexPanel.vue';
import { EXPORT_FIGURE, EXPORT_MESHES } from './exporting.ts';
import MakePanel from './MakePanel.vue';
import { tab, TABS } from './making.ts';
import { themes } from './overlays.ts';
import { shownCortex, unfolded } from './shapes.ts';
import StructurePanel from './StructurePanel.vue';
import ViewPanel from './ViewPanel.vue';
</script>

<template>
  <TabButtons v-if="!reviewFile" v-model="tab" :names="TABS" />
  <div v-if="tab === 'Show'" class="scrolling">
    <ViewPanel />
    <CortexPanel v-if="shownCortex.length || themes.size" />
    <StructurePanel v-if="labelLayers.length && !unfolded" />
    <ContextPanel v-if="stack.length && !unfolded" />
    <LayerSettings v-if="selectedLayer" :layer="selectedLayer" />
  </div>
  <div v-else class="scrolling"><MakePanel /></div>
  <footer v-if="!reviewFile" class="row">
    <TextButton class="button grow" :action="EXPORT_FIGURE"><Camera />Figure…</TextButton>
    <TextButton class="button grow" :action="EXPORT_MESHES"><Box />Meshes…</TextButton>
  </footer>
</template>

<style scoped>
footer {
  padding: 0.5rem 0.75rem;
  border-top: 1px solid var(--line);
}
</style>
