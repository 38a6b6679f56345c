<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
import { useTimeoutFn } from '@vueuse/core';
import { onUnmounted, watch } from 'vue';
import { counted } from '../../../core/wording.ts';
import { exportTable } from '../../common/tables.ts';
import { labelLayer } from '../../project/state.ts';
import OperationFields from '../OperationFields.vue';
import { showSketches } from '../../viewer/sketches.ts';
import FindingGroup from './FindingGroup.vue';
import { groups, ignoredCount, showIgnored, stepFinding, ringOfFinding } from './findings.ts';
import { basis, checkAgain, checking, isCurrent, report, runCheck, stopCheck } from './running.ts';

/** The list follows the edits once the hand has rested this long. */
const REST_MS = 400;

const { start } = useTimeoutFn(runCheck, () => (report.value ? REST_MS : 0));
watch(basis, () => (stopCheck(), start()));
onUnmounted(stopCheck);

showSketches(() => ringOfFinding());
</script>

<template>
  <section
    class="scrolling"
    aria-label="Findings"
    :aria-busy="!isCurrent"
    @keydown.down.prevent="stepFinding(1)"
    @keydown.up.prevent="stepFinding(-1)"
  >
    <div class="remarks">
      <div class="row">
        <output class="grow">
          {{
            report?.findings
              ? counted(report.findings.length - ignoredCount, 'finding')
              : report
                ? 'Not checked'
                : 'Checking…'
          }}
        </output>
        <LoaderCircle v-if="!isCurrent" class="muted" aria-label="Checking" />
        <button v-else-if="!report?.findings" class="link" @click="checkAgain">Check again</button>
        <button
          v-else-if="report.table"
          class="link"
          @click="exportTable(`Findings in ${labelLayer?.name}`, report.table)"
        >
          Export CSV…
        </button>
      </div>
      <p v-for="warning in report?.warnings" :key="warning" class="warning small">{{ warning }}</p>
      <details v-if="checking" @keydown.down.stop @keydown.up.stop>
        <summary>Tissue and limits</summary>
        <OperationFields :info="checking" />
      </details>
      <label v-if="ignoredCount > 0" class="row muted">
        <input v-model="showIgnored" type="checkbox" />Show {{ ignoredCount }} ignored
      </label>
    </div>
    <FindingGroup v-for="{ kind, findings } in groups" :key="kind" :kind :findings />
  </section>
</template>

<style scoped>
section {
  margin-top: 0.4rem;
  padding: 0.1rem 0.4rem 0.5rem;
}
.remarks {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.35rem;
  padding: 0 0.35rem 0.35rem;
  overflow-wrap: anywhere;
}
</style>
