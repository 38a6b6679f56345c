<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import TabButtons from '../common/TabButtons.vue';
import { activeLabel, labelLayer } from '../project/state.ts';
import SegmentPanel from '../segment/SegmentPanel.vue';
import { isOutOfDate } from '../segment/state.ts';
import { ADD_LABEL } from './actions.ts';
import FindingList from './checking/FindingList.vue';
import { showFindings } from './checking/running.ts';
import { selection } from './hierarchy/selection.ts';
import SelectionPanel from './hierarchy/SelectionPanel.vue';
import { showSteps } from './labels.ts';
import LabelEditor from './LabelEditor.vue';
import LabelTree from './LabelTree.vue';

const tab = computed({
  get: () =>
    showFindings.value && labelLayer.value ? 'Check' : showSteps.value ? 'Segment' : 'Labels',
  set: (name) => ([showFindings.value, showSteps.value] = [name === 'Check', name === 'Segment']),
});
</script>

<template>
  <TabButtons
    v-model="tab"
    :names="['Labels', 'Check', 'Segment']"
    :titles="{
      Check: 'Check the atlas (F7)',
      Segment: isOutOfDate
        ? 'Some steps are out of date'
        : 'From a raw T1 to tissues and thickness',
    }"
    :disabled="labelLayer ? undefined : 'Check'"
    :marked="isOutOfDate ? 'Segment' : undefined"
  >
    <ActionButton v-if="tab === 'Labels'" :icon="Plus" :action="ADD_LABEL" />
  </TabButtons>
  <SegmentPanel v-if="tab === 'Segment'" />
  <template v-else>
    <FindingList v-if="tab === 'Check'" />
    <LabelTree v-else />
    <SelectionPanel v-if="selection.length > 1" />
    <LabelEditor
      v-else-if="labelLayer && activeLabel"
      :key="`${labelLayer.id} ${activeLabel.id}`"
      :layer="labelLayer"
      :label="activeLabel"
    />
  </template>
</template>
