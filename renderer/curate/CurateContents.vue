<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { activeLabel, labelLayer } from '../project/state.ts';
import { ADD_LABEL } from './actions.ts';
import FindingList from './checking/FindingList.vue';
import { showFindings } from './checking/running.ts';
import { selection } from './hierarchy/selection.ts';
import SelectionPanel from './hierarchy/SelectionPanel.vue';
import LabelEditor from './LabelEditor.vue';
import LabelTree from './LabelTree.vue';

const isChecking = computed(() => showFindings.value && !!labelLayer.value);
</script>

<template>
  <div class="heading">
    <div class="tabs grow" role="tablist">
      <button role="tab" :aria-selected="!isChecking" @click="showFindings = false">Labels</button>
      <button
        role="tab"
        title="Check the atlas (F7)"
        :aria-selected="isChecking"
        :disabled="!labelLayer"
        @click="showFindings = true"
      >
        Check
      </button>
    </div>
    <ActionButton v-if="!isChecking" :icon="Plus" :action="ADD_LABEL" />
  </div>
  <FindingList v-if="isChecking" />
  <LabelTree v-else />
  <SelectionPanel v-if="selection.length > 1" />
  <LabelEditor
    v-else-if="labelLayer && activeLabel"
    :key="`${labelLayer.id} ${activeLabel.id}`"
    :layer="labelLayer"
    :label="activeLabel"
  />
</template>

<style scoped>
.heading {
  flex: none;
  margin: 0.6rem 0.75rem 0;
}
.tabs {
  display: flex;
  gap: 1rem;
}
[role='tab'] {
  padding-block: 0.15rem;
  border-bottom: 2px solid transparent;
  color: var(--muted);
  font-size: 0.85rem;
  font-weight: 600;
  letter-spacing: 0.06em;
  text-transform: uppercase;
}
[role='tab']:hover:enabled,
[role='tab'][aria-selected='true'] {
  color: var(--text);
}
[role='tab'][aria-selected='true'] {
  border-color: var(--accent);
}
</style>
