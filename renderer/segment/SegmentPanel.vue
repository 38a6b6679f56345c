<script setup lang="ts">
import { computed } from 'vue';
import TextButton from '../common/TextButton.vue';
import { CANCEL, QC_PAGE, REGIONS, RUN, TRY_DEMO } from './actions.ts';
import { figures } from './figures.ts';
import { progress, refusal, running } from './running.ts';
import SetupFields from './SetupFields.vue';
import StageList from './StageList.vue';
import { due, results, scan, template, warnings } from './state.ts';

const isBegun = computed(() => results.value.length > 0);
const step = computed(() =>
  progress.value
    ? (progress.value.note?.replace(/^.*: /, '') ?? 'Reading the layers')
    : 'One moment',
);
</script>

<template>
  <div class="scrolling">
    <section class="section" aria-label="Segmentation">
      <details v-if="isBegun" :open="!template">
        <summary class="ellipsis" :title="scan?.name">
          {{ scan?.name }}{{ template ? `, with ${template.name}` : '' }}
        </summary>
        <SetupFields />
      </details>
      <SetupFields v-else />
      <template v-if="!template">
        <p class="muted small">
          {{
            scan
              ? 'Choose a template: it shows where the brain and its tissues lie.'
              : 'Open a T1 to segment.'
          }}
        </p>
        <TextButton v-if="TRY_DEMO.enabled?.()" class="button" :action="TRY_DEMO" />
      </template>
      <dl v-if="isBegun" class="small" aria-label="Figures">
        <div v-for="[name, value] in figures" :key="name" class="row">
          <dt class="grow muted">{{ name }}</dt>
          <dd>{{ value }}</dd>
        </div>
      </dl>
      <p v-for="warning in warnings" :key="warning" class="warning small">{{ warning }}</p>
      <StageList v-if="template || isBegun" />
    </section>
  </div>
  <section class="section foot" aria-label="Run the steps">
    <template v-if="running">
      <div class="row">
        <span class="grow ellipsis" role="status">{{ step }}</span>
        <TextButton class="link" :action="CANCEL">Cancel</TextButton>
      </div>
      <progress :value="progress?.fraction" />
    </template>
    <template v-else>
      <p v-if="refusal" class="error small" role="alert">{{ refusal }}</p>
      <TextButton v-if="due.length" class="button primary" :action="RUN" />
      <div v-if="QC_PAGE.enabled?.() || !due.length" class="row">
        <TextButton class="button grow" :action="REGIONS">Regions</TextButton>
        <TextButton class="button grow" :action="QC_PAGE" />
      </div>
    </template>
  </section>
</template>

<style scoped>
.section {
  gap: 0.4rem;
  border-bottom: 0;
}
p {
  overflow-wrap: anywhere;
  user-select: text;
}
dl {
  display: grid;
  grid-template-columns: 5fr 6fr;
  gap: 0 1rem;
  white-space: nowrap;
}
.foot {
  flex: none;
  border-top: 1px solid var(--line);
  background: var(--raised);
}
.error {
  max-height: 22vh;
  overflow: auto;
}
progress {
  width: 100%;
}
</style>
