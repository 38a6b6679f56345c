<script setup lang="ts">
import { ChevronsDown, ChevronsUp, Eye, EyeOff, X } from '@lucide/vue';
import { computed, ref } from 'vue';
import { DIFFERENCE_COLOURS } from '../../core/comparing/difference.ts';
import IconButton from '../common/IconButton.vue';
import ReportTable from '../common/ReportTable.vue';
import { exportTable } from '../common/tables.ts';
import { canMark, showDifference } from './marking.ts';
import { chooseRow, chosenRow, closeMeasurement, isStale } from './tabulating.ts';
import { measuredLayer, measuredLevel, measurement } from './tabulating.ts';
import { measureAgain, runningJob } from './operation.ts';

const isTall = ref(false);
const report = computed(() => measurement.value?.report);
/** Another table starts at its top, where the warnings are. */
const subject = computed(() =>
  JSON.stringify({ ...measurement.value, report: report.value?.warnings }),
);
const title = computed(() => {
  const level = measuredLevel.value > 0 ? ` at level ${measuredLevel.value}` : '';
  return `${measurement.value?.info.title} of ${measuredLayer.value?.name}${level}`;
});
</script>

<template>
  <section v-if="report?.table" :class="{ tall: isTall }" aria-label="Measurement">
    <header class="row">
      <h2 class="grow ellipsis" :title>{{ title }}</h2>
      <template v-if="canMark">
        <span
          v-for="(name, n) in showDifference ? report.difference?.names : []"
          :key="name"
          class="row small key"
        >
          <span class="swatch" :style="{ background: DIFFERENCE_COLOURS[n] }" />{{ name }}
        </span>
        <IconButton
          :icon="showDifference ? Eye : EyeOff"
          label="Show the difference"
          :pressed="showDifference"
          @click="showDifference = !showDifference"
        />
      </template>
      <button
        v-if="isStale"
        class="link again"
        title="The table is out of date"
        :disabled="!!runningJob"
        @click="measureAgain()"
      >
        Measure again
      </button>
      <button v-else class="link" @click="exportTable(title, report.table)">Export CSV…</button>
      <IconButton
        :icon="isTall ? ChevronsDown : ChevronsUp"
        :label="isTall ? 'Show fewer rows' : 'Show more rows'"
        @click="isTall = !isTall"
      />
      <IconButton :icon="X" label="Close the table" @click="closeMeasurement" />
    </header>
    <div :key="subject" class="body" :class="{ stale: isStale }">
      <div class="remarks small">
        <p class="muted">{{ report.lines.join(' ') }}</p>
        <p v-for="warning in report.warnings" :key="warning" class="warning">{{ warning }}</p>
        <button
          v-if="report.suggestion"
          class="link"
          @click="measureAgain(report.suggestion.parameters)"
        >
          {{ report.suggestion.text }}
        </button>
      </div>
      <ReportTable :table="report.table" :chosen="chosenRow" @choose="chooseRow" />
    </div>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 34%;
  background: var(--panel);
}
.tall {
  max-height: 72%;
}
header {
  padding: 0.25rem 0.25rem 0 0.75rem;
  white-space: nowrap;
}
header .link {
  margin-inline: 0.3rem;
}
.again {
  color: var(--warning);
}
.key {
  flex: none;
  gap: 0.3rem;
  margin-left: 0.3rem;
}
.body {
  margin-inline: 0.4rem 0;
  padding-right: 0.4rem;
  overflow: auto;
}
.stale {
  opacity: 0.55;
}
.remarks {
  position: sticky;
  left: 0;
  padding: 0 0.35rem 0.25rem;
  overflow-wrap: anywhere;
}
</style>
