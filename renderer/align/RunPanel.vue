<script setup lang="ts">
import { computed } from 'vue';
import { sidesWarning } from '../../core/project/sides.ts';
import { jobs } from '../api/jobs.ts';
import TextButton from '../common/TextButton.vue';
import { ACCEPT, CANCEL, RUN, TRY_SEVERAL } from './actions.ts';
import { hasPair } from './draft.ts';
import { shown } from './results.ts';
import { running } from './running.ts';
import VerdictIcon from './VerdictIcon.vue';

const HEADLINES = {
  good: 'Good alignment',
  doubtful: 'Doubtful alignment',
  failed: 'The alignment failed',
};

const assessment = computed(() => shown.value?.outcome.assessment);
const failed = computed(() => assessment.value?.verdict === 'failed');
const lines = computed(() => {
  if (shown.value?.image)
    return ['An image holds no transform. Add its transform file to carry labels.'];
  if (!assessment.value) return ['Another program made it. Inspect it before you accept it.'];
  const { reasons } = assessment.value;
  if (failed.value && shown.value?.outcome.setup.startFrom !== 'search')
    return ['It kept to your start. Under Start, Unaided tries every pose.', ...reasons];
  return reasons.length > 0
    ? reasons
    : ['Check the edges in all three views before you accept it.'];
});
const sides = computed(() => shown.value && sidesWarning(shown.value.outcome));
const fraction = computed(() => jobs.get(running.value?.job ?? '')?.fraction ?? 0);
</script>

<template>
  <section class="section" aria-label="Run">
    <template v-if="running">
      <div role="status">
        <h3 class="ellipsis">{{ running.title }}</h3>
        <p class="ellipsis muted small">{{ running.level }}</p>
      </div>
      <progress :value="fraction" />
      <TextButton class="button" :action="CANCEL" />
    </template>
    <template v-else>
      <template v-if="shown && hasPair">
        <div class="verdict" role="status" aria-label="Verdict">
          <h3 class="row" :class="{ error: failed }">
            <VerdictIcon :verdict="assessment?.verdict" />
            {{ assessment ? HEADLINES[assessment.verdict] : 'Not judged' }}
          </h3>
          <p
            v-for="line in lines"
            :key="line"
            class="small"
            :class="{ muted: !assessment?.reasons.length }"
          >
            {{ line }}
          </p>
          <p v-if="sides" class="warning small">{{ sides }}</p>
        </div>
        <TextButton
          class="button"
          :class="{ primary: !failed && ACCEPT.enabled?.() }"
          :action="ACCEPT"
        />
      </template>
      <div class="row">
        <TextButton class="button grow" :class="{ primary: !shown || failed }" :action="RUN" />
        <TextButton class="button grow" :action="TRY_SEVERAL" />
      </div>
    </template>
  </section>
</template>

<style scoped>
.section {
  flex: none;
  border-top: 1px solid var(--line);
  border-bottom: 0;
  background: var(--raised);
}
.verdict {
  display: grid;
  gap: 0.3rem;
  max-height: 24vh;
  overflow: auto;
}
progress {
  width: 100%;
}
</style>
