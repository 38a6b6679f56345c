<script setup lang="ts">
import { computed } from 'vue';
import { framesOf } from '../../core/planning/frames.ts';
import type { FrameId } from '../../core/planning/plan.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import { editable } from '../project/state.ts';
import { editPlan } from './editing.ts';
import { frame, readersFrame, stored } from './state.ts';

const choices = computed(() =>
  (stored.value ? framesOf(stored.value).all : []).map(({ id, name }): [FrameId, string] => [
    id,
    name,
  ]),
);

function choose(id: FrameId): void {
  if (editable.value) editPlan('Change the frame', { frame: id });
  else readersFrame.value = id;
}
</script>

<template>
  <ChoiceSelect
    v-if="frame"
    label="Frame"
    :title="`Millimetres from ${frame.origin}, ${frame.source}`"
    :choices
    :model-value="frame.id"
    @update:model-value="choose"
  />
</template>
