<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Survey } from '../../../core/api/building.ts';
import type { Proposal } from '../../../core/api/contract.ts';
import { describeFields } from '../../../core/api/fields.ts';
import { DIRECTIONS, layoutSchema } from '../../../core/building/layout.ts';
import { firstGap } from '../../../core/building/numbering.ts';
import { messageOf } from '../../../core/problem.ts';
import { call, plain } from '../../api/call.ts';
import { runJob } from '../../api/jobs.ts';
import { useOwnJob } from '../../api/own-job.ts';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import ModalFrame from '../../common/ModalFrame.vue';
import NumberInput from '../../common/NumberInput.vue';
import SectionViews from './SectionViews.vue';
import { judgeColours, statementFor, usePlacing } from './stacking.ts';

const { survey, files } = defineProps<{
  survey: Survey;
  files: { folder: string; colours: string };
}>();
const emit = defineEmits<{ close: [stacked?: Proposal] }>();

const FIELDS = Object.fromEntries(describeFields(layoutSchema).map((each) => [each.name, each]));
const DIRECTION_NAMES = ['right', 'top', 'towards'] as const;
const NUMBER_NAMES = ['pixel', 'spacing', 'first', 'zeroColumn', 'zeroRow'] as const;

const statement = statementFor(files.folder, survey);
const placing = usePlacing(survey, statement);
const placed = computed(() => (typeof placing.value === 'string' ? null : placing.value));
const colours = computed(() => judgeColours(survey, statement.tolerance));
const [running, problem] = [useOwnJob(), ref('')];

async function stack(): Promise<void> {
  try {
    const request = { ...files, parameters: plain(statement) };
    const stacked = await runJob('Stacking sections', (job) =>
      call('stackSections', { job: (running.value = job), ...request }),
    );
    if (running.value) emit('close', stacked);
  } catch (error) {
    problem.value = messageOf(error);
  }
  running.value = '';
}
</script>

<template>
  <ModalFrame
    title="Stack sections"
    wide
    :verb="running ? 'Stacking…' : 'Stack'"
    :disabled="!placed || !!running"
    @close="emit('close')"
    @submit="stack"
  >
    <SectionViews
      :survey
      :placed
      :statement
      @zero="(zeroColumn, zeroRow) => Object.assign(statement, { zeroColumn, zeroRow })"
    />
    <!-- Enter confirms a number, and must not stack before its effect has been seen. -->
    <div class="fields" @keydown.enter.prevent="($event.target as HTMLElement).blur()">
      <label
        v-for="name in DIRECTION_NAMES"
        :key="name"
        class="field"
        :title="FIELDS[name].summary"
      >
        <span>{{ FIELDS[name].label }}</span>
        <select v-model="statement[name]" :aria-label="FIELDS[name].label">
          <option :value="undefined" disabled hidden>Choose…</option>
          <option v-for="direction in DIRECTIONS" :key="direction" :value="direction">
            {{ direction[0].toUpperCase() + direction.slice(1) }}
          </option>
        </select>
      </label>
      <div v-for="name in NUMBER_NAMES" :key="name" class="field" :title="FIELDS[name].summary">
        <span>{{ FIELDS[name].label }}</span>
        <NumberInput
          :model-value="statement[name] ?? 0"
          :label="FIELDS[name].label"
          :unit="FIELDS[name].unit || 'px'"
          @update:model-value="statement[name] = $event"
        />
      </div>
      <div class="field" title="How far red, green and blue may each lie from a label's.">
        <span>Tolerance</span>
        <NumberInput v-model="statement.tolerance" label="Tolerance" :min="0" :max="127" />
      </div>
    </div>
    <div v-if="firstGap(survey.names)" class="row">
      <span class="muted" :title="firstGap(survey.names) ?? ''">Where the numbers skip</span>
      <ChoiceButtons
        v-model="statement.gaps"
        label="Gaps"
        :choices="[
          ['keep', 'Leave room'],
          ['close', 'Space evenly'],
        ]"
      />
    </div>
    <div>
      <p :class="colours.isDoubtful ? 'warning' : 'muted'">{{ colours.text }}</p>
      <p v-if="!placed" class="warning">{{ placing }}</p>
      <p v-else-if="problem" class="error">{{ problem }}</p>
      <p v-else class="muted">A brain is nearly symmetric: check the side against your notes.</p>
    </div>
  </ModalFrame>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.4rem 1.2rem;
}
.field {
  grid-template-columns: 6.2rem minmax(0, 1fr);
}
</style>
