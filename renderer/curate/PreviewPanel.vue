<script setup lang="ts">
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ReportTable from '../common/ReportTable.vue';
import { labelById } from '../project/state.ts';
import { APPLY_PREVIEW } from './actions.ts';
import { activate, jumpTo } from './labels.ts';
import { previewWith, protect, protectAll } from './operation.ts';
import { discardPreview, preview, showResult } from './preview.ts';

const harmed = computed(() => preview.value?.report.harmed ?? []);
const suggestion = computed(() => preview.value?.report.suggestion);

function visit(id: number): void {
  const label = labelById.value.get(id);
  activate(id);
  if (label) jumpTo(label);
}
</script>

<template>
  <section v-if="preview" class="section" aria-label="Preview">
    <div class="heading">
      <h2>Preview: {{ preview.edit.title }}</h2>
    </div>
    <div class="report">
      <p v-for="warning in preview.report.warnings" :key="warning" class="warning">{{ warning }}</p>
      <p>{{ preview.report.lines.join(' ') }}</p>
      <button v-if="suggestion" class="button" @click="previewWith(suggestion.parameters)">
        {{ suggestion.text }}
      </button>
      <div v-if="harmed.length > 1" class="row">
        <span class="grow warning">{{ harmed.length }} structures are harmed</span>
        <button class="link" @click="protectAll">Protect all</button>
      </div>
      <div v-for="{ id, text } in harmed" :key="id" class="row harm">
        <button class="grow" title="Go there" @click="visit(id)">{{ text }}</button>
        <button class="link" @click="protect([id])">Protect</button>
      </div>
      <ReportTable v-if="preview.report.table" :table="preview.report.table" />
    </div>
    <ChoiceButtons
      v-if="preview.result"
      v-model="showResult"
      label="Show"
      :choices="[
        [false, 'Before'],
        [true, 'After'],
      ]"
    />
    <div class="row">
      <button class="button grow" @click="discardPreview">Discard</button>
      <button
        class="button primary grow"
        :disabled="!APPLY_PREVIEW.enabled?.()"
        @click="APPLY_PREVIEW.run()"
      >
        Apply
      </button>
    </div>
  </section>
</template>

<style scoped>
.section {
  flex: none;
  border-top: 2px solid var(--accent);
  border-bottom: 0;
  background: var(--raised);
}
.heading h2 {
  color: var(--accent);
  font-size: inherit;
  letter-spacing: 0;
  text-transform: none;
  overflow-wrap: anywhere;
}
.report {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.4rem;
  max-height: 26vh;
  overflow: auto;
}
.harm {
  align-items: start;
  font-size: 0.9rem;
}
.harm .grow {
  overflow-wrap: anywhere;
  text-align: left;
}
</style>
