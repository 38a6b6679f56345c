<script setup lang="ts">
import { ArrowDown, ArrowUp, Eye, EyeOff, FolderOpen, Image, Plus } from '@lucide/vue';
import { Shapes, Trash2, TriangleAlert, Wrench } from '@lucide/vue';
import { ref, useTemplateRef, watch } from 'vue';
import { reviewFile } from '../api/call.ts';
import ActionButton from '../common/ActionButton.vue';
import IconButton from '../common/IconButton.vue';
import { OPEN } from '../project/actions.ts';
import { labelLayer, selectedLayer, selectLayer, stack, viewOf } from '../project/state.ts';
import { CHECK_HEADER, showRepair } from '../repair/actions.ts';
import { comparison } from '../viewer/comparison.ts';
import { LOWER_LAYER, moveLayer, NEW_LAYER, RAISE_LAYER, REMOVE_LAYER } from './actions.ts';

const dragged = ref<number | null>(null);

const list = useTemplateRef('list');
watch(
  () => selectedLayer.value?.id,
  () => list.value?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <section class="section" aria-label="Layers">
    <div class="heading">
      <h2>Layers</h2>
      <ActionButton :icon="FolderOpen" :action="OPEN" />
      <ActionButton :icon="Plus" :action="NEW_LAYER" />
      <ActionButton :icon="Wrench" :action="CHECK_HEADER" />
      <ActionButton :icon="ArrowUp" :action="RAISE_LAYER" />
      <ActionButton :icon="ArrowDown" :action="LOWER_LAYER" />
      <ActionButton :icon="Trash2" :action="REMOVE_LAYER" />
    </div>
    <div ref="list" class="list" role="listbox" aria-label="Layers">
      <div
        v-for="layer in stack.toReversed()"
        :key="layer.id"
        class="item"
        role="option"
        tabindex="0"
        draggable="true"
        :aria-label="layer.name"
        :aria-selected="layer === selectedLayer"
        @click="selectLayer(layer)"
        @keydown.enter.self="selectLayer(layer)"
        @keydown.delete.prevent="
          (selectLayer(layer), REMOVE_LAYER.enabled?.() && REMOVE_LAYER.run())
        "
        @dragstart="dragged = layer.id"
        @dragend="dragged = null"
        @dragover.prevent
        @drop="dragged && moveLayer(dragged, layer)"
      >
        <component
          :is="layer.kind === 'image' ? Image : Shapes"
          :class="layer === labelLayer ? 'edited' : 'muted'"
        />
        <span
          class="grow ellipsis"
          :class="{ muted: !comparison && !viewOf(layer).visible }"
          :title="layer.name"
          >{{ layer.name }}</span
        >
        <button
          v-if="layer.warnings.length"
          class="row warning"
          aria-label="Warnings"
          :title="layer.warnings.join('\n')"
          @click="reviewFile || showRepair(layer)"
        >
          <TriangleAlert />
        </button>
        <IconButton
          v-if="!comparison"
          :icon="viewOf(layer).visible ? Eye : EyeOff"
          :label="viewOf(layer).visible ? 'Hide layer' : 'Show layer'"
          @click.stop="viewOf(layer).visible = !viewOf(layer).visible"
        />
      </div>
      <p v-if="stack.length === 0 && !reviewFile" class="empty">Drop an image here, or open one.</p>
    </div>
  </section>
</template>

<style scoped>
.section {
  gap: 0.2rem;
}
.list {
  max-height: 24vh;
  margin-inline: -0.35rem;
  overflow: auto;
}
.item {
  padding-left: 0.4rem;
}
.edited {
  color: var(--accent);
}
</style>
