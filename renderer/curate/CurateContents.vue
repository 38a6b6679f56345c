<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import TabButtons from '../common/TabButtons.vue';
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
  <TabButtons
    :names="['Labels', 'Check']"
    :titles="{ Check: 'Check the atlas (F7)' }"
    :disabled="labelLayer ? undefined : 'Check'"
    :model-value="isChecking ? 'Check' : 'Labels'"
    @update:model-value="showFindings = $event === 'Check'"
  >
    <ActionButton v-if="!isChecking" :icon="Plus" :action="ADD_LABEL" />
  </TabButtons>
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
