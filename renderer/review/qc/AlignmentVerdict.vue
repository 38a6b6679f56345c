<script setup lang="ts">
import { computed } from 'vue';
import type { Alignment } from '../../../core/project/alignment.ts';
import { MEASURE_NAMES, MEASURES } from '../../../core/quality/names.ts';
import ResultFigures from '../../align/ResultFigures.vue';
import VerdictIcon from '../../align/VerdictIcon.vue';
import FactList from '../../plan/FactList.vue';

const { alignment } = defineProps<{ alignment: Alignment }>();

const VERDICTS = { good: 'Good', doubtful: 'Doubtful', failed: 'Failed' };

const title = computed(() => `${alignment.names.scan} to ${alignment.names.template}`);
const facts = computed(() =>
  MEASURES.map((id) => {
    const { value } = alignment.quality.measures[id];
    return {
      name: MEASURE_NAMES[id],
      value: Number.isFinite(value) ? `${Number(value.toPrecision(3))}` : '–',
    };
  }),
);
</script>

<template>
  <section class="section" :aria-label="`Alignment of ${title}`">
    <div class="heading"><h2>Alignment</h2></div>
    <div>
      <p class="ellipsis" :title>{{ title }}</p>
      <p class="ellipsis muted small" :title="alignment.title">{{ alignment.title }}</p>
    </div>
    <p class="row">
      <VerdictIcon :verdict="alignment.assessment?.verdict" />
      <strong>{{
        alignment.assessment ? VERDICTS[alignment.assessment.verdict] : 'Not judged'
      }}</strong>
    </p>
    <p v-for="reason in alignment.assessment?.reasons" :key="reason" class="warning small">
      {{ reason }}
    </p>
    <ResultFigures v-if="alignment.assessment" :assessment="alignment.assessment" />
    <details>
      <summary>Measures: mean score {{ alignment.quality.score.toFixed(3) }}</summary>
      <FactList label="Quality measures" :facts />
    </details>
  </section>
</template>
