<script setup lang="ts">
import { handText, inputsText, NO_FILES, stampText } from '../../../core/provenance/lines.ts';
import type { WordedRecord } from '../../../core/provenance/record.ts';
import { counted } from '../../../core/wording.ts';
import SourceFiles from './SourceFiles.vue';

defineProps<{ record: WordedRecord }>();
</script>

<template>
  <div class="entries">
    <p v-if="NO_FILES[record.origin]" class="muted">{{ NO_FILES[record.origin] }}</p>
    <SourceFiles :files="record.files" :path="record.path" />
    <div v-for="(step, n) in record.steps" :key="n">
      <p>{{ step.title }}</p>
      <p class="small settings">{{ step.settings.join(', ') }}</p>
      <p class="small">{{ inputsText(step) }}</p>
      <SourceFiles class="small" :files="step.files" />
      <p class="muted small">{{ stampText(step) }}</p>
    </div>
    <div v-for="(each, n) in record.handEdits" :key="n">
      <p class="row">
        <span class="grow">{{ each.tool }}</span>
        <span>{{ counted(each.edits, 'edit') }}</span>
      </p>
      <p class="muted small">{{ handText(each) }}</p>
    </div>
  </div>
</template>

<style scoped>
.entries {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.6rem;
}
.settings::first-letter {
  text-transform: uppercase;
}
</style>
