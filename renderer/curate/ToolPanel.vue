<script setup lang="ts">
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import { labelLayer } from '../project/state.ts';
import ToolButtons from '../viewer/ToolButtons.vue';
import { tool } from '../viewer/tools.ts';
import { TOOLS } from './actions.ts';
import { ADAPTIVE_BRUSH } from './brush.ts';
import BrushSettings from './BrushSettings.vue';
import { FILL, filling, TRACE } from './filling.ts';
import { operationOf } from './form.ts';
import MeasureList from './MeasureList.vue';
import { ANGLE, RULER } from './measuring.ts';
import OperationFields from './OperationFields.vue';
import { SCISSORS } from './outlining.ts';
import { isSteered } from './pointing.ts';
import { preview } from './preview.ts';
import RulePanel from './RulePanel.vue';

const OPERATIONS = new Map([
  [ADAPTIVE_BRUSH, 'labels.paint'],
  [FILL, 'labels.flood'],
  [TRACE, 'labels.trace'],
  [SCISSORS, 'labels.scissors'],
]);
// A preview needs the room for its operation's fields, so the tool's own then give way.
const info = computed(() => labelLayer.value && operationOf(OPERATIONS.get(tool.value) ?? ''));
</script>

<template>
  <section class="section" aria-label="Tools">
    <ToolButtons :tools="TOOLS" compact />
    <p v-if="!preview" class="muted small">
      <b>{{ tool.title }}.</b> {{ tool.hint }}
    </p>
    <BrushSettings v-if="tool.resize && (!preview || isSteered())" />
    <div v-if="tool === FILL && !preview" class="field">
      <span>Fill in</span>
      <ChoiceButtons
        v-model="filling.inVolume"
        label="Fill in"
        :choices="[
          [false, '2D'],
          [true, '3D'],
        ]"
      />
    </div>
    <OperationFields v-if="info && !preview" :info :without="['plane', 'diameter']" />
    <MeasureList v-if="tool === RULER || tool === ANGLE" />
    <RulePanel v-else-if="labelLayer" />
  </section>
</template>

<style scoped>
section {
  flex: 0 1 auto;
  overflow: hidden auto;
}
b {
  color: var(--text);
  font-weight: 600;
}
</style>
