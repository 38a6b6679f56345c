<script setup lang="ts">
import { computed } from 'vue';
import { FINDING_KINDS, KIND_NAMES } from '../../../core/checking/finding.ts';
import { counted } from '../../../core/wording.ts';
import FindingPlace from '../../curate/checking/FindingPlace.vue';
import { isIgnored, ringOfFinding } from '../../curate/checking/findings.ts';
import LayerSelect from '../../layers/LayerSelect.vue';
import { alignments, labelLayer, labelLayers, view } from '../../project/state.ts';
import { showSketches } from '../../viewer/sketches.ts';
import AlignmentVerdict from './AlignmentVerdict.vue';
import { followCheck } from './checking.ts';

const report = followCheck();
const findings = computed(() => report.value?.findings ?? []);
const groups = computed(() =>
  KIND_NAMES.map(
    (kind) => [kind, findings.value.filter((each) => each.kind === kind)] as const,
  ).filter(([, all]) => all.length > 0),
);
const summary = computed(() => {
  if (!report.value?.findings) return report.value ? 'Not checked' : 'Checking…';
  const { length } = findings.value.filter(isIgnored);
  const judged = length > 0 ? `, of which the curator has ignored ${length}` : '';
  return counted(findings.value.length, 'finding') + judged;
});

showSketches(() => ringOfFinding(findings.value));
</script>

<template>
  <div class="scrolling">
    <section v-if="labelLayer" class="section" aria-label="Atlas check" :aria-busy="!report">
      <div class="heading"><h2>Atlas check</h2></div>
      <LayerSelect
        v-if="labelLayers.length > 1"
        label="Checked layer"
        :layers="labelLayers"
        :model-value="labelLayer.id"
        @update:model-value="view.labelLayer = $event"
      />
      <output>{{ summary }}</output>
      <p v-for="warning in report?.warnings" :key="warning" class="warning small">{{ warning }}</p>
      <details v-for="[kind, all] in groups" :key="kind">
        <summary>
          {{ FINDING_KINDS[kind] }} <span class="muted">{{ all.length }}</span>
        </summary>
        <ul>
          <FindingPlace v-for="finding in all" :key="finding.key" :finding />
        </ul>
      </details>
    </section>
    <AlignmentVerdict v-for="alignment in alignments.toReversed()" :key="alignment.id" :alignment />
    <p v-if="!labelLayer && !alignments.length" class="empty">
      There are no labels to check, and no alignment is kept.
    </p>
  </div>
</template>

<style scoped>
summary {
  color: inherit;
}
summary span {
  float: right;
}
ul {
  margin-inline: -0.35rem;
  padding: 0;
  list-style: none;
}
</style>
