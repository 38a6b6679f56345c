<script setup lang="ts">
import { Eye, EyeOff } from '@lucide/vue';
import { computed } from 'vue';
import { DIFFERENCE_COLOURS } from '../../core/comparing/difference.ts';
import DrawerFrame from '../common/DrawerFrame.vue';
import IconButton from '../common/IconButton.vue';
import ReportTable from '../common/ReportTable.vue';
import { exportTable } from '../common/tables.ts';
import { canMark, showDifference } from './marking.ts';
import { chooseRow, chosenRow, closeMeasurement, isStale } from './tabulating.ts';
import { measuredLayer, measuredLevel, measurement } from './tabulating.ts';
import { measureAgain, runningJob } from './operation.ts';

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
  <DrawerFrame
    v-if="report?.table"
    aria-label="Measurement"
    :subject
    :stale="isStale"
    @close="closeMeasurement"
  >
    <template #header>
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
    </template>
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
  </DrawerFrame>
</template>

<style scoped>
.key {
  flex: none;
  gap: 0.3rem;
  margin-left: 0.3rem;
}
.remarks {
  position: sticky;
  left: 0;
  padding: 0 0.35rem 0.25rem;
  overflow-wrap: anywhere;
}
</style>
