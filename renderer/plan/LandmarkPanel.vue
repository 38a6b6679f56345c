<script setup lang="ts">
import { Circle, CircleCheck, Crosshair, X } from '@lucide/vue';
import { computed, onScopeDispose } from 'vue';
import { fixed } from '../../core/planning/coordinates.ts';
import { frameIn, framesOf, landmarkChecks } from '../../core/planning/frames.ts';
import type { Landmark, Plan } from '../../core/planning/plan.ts';
import IconButton from '../common/IconButton.vue';
import TextButton from '../common/TextButton.vue';
import { cursorMm, goTo } from '../viewer/navigation.ts';
import { tool } from '../viewer/tools.ts';
import { PROPOSE } from './actions.ts';
import { editPlan } from './editing.ts';
import FactList from './FactList.vue';
import { asked, guidance, LANDMARK_GROUPS, LANDMARK_TEXTS, setLandmark } from './landmarks.ts';
import PlanSection from './PlanSection.vue';
import PointField from './PointField.vue';
import { guideFrom, LANDMARK } from './tools.ts';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

onScopeDispose(() => (asked.value = null));

const checks = computed(() => {
  const found = landmarkChecks(plan);
  return found
    ? [
        { name: 'Between the ears', value: `${fixed(found.earsMm)} mm` },
        {
          name: "The ridges' heights differ by",
          value: `${fixed(Math.abs(found.ridgesDifferMm))} mm`,
        },
      ]
    : [];
});

function statusOf(isEarbar: boolean): string {
  const set = (isEarbar ? (['earbar'] as const) : (['ac', 'acpc'] as const))
    .map((id) => frameIn(plan, id))
    .filter(({ id }) => id !== 'scan');
  return set.map(({ name, source }) => `${name}: ${source}.`).join(' ') || 'Not set.';
}

function look(name: Landmark): void {
  const atMm = plan.landmarks[name];
  asked.value = asked.value === name && tool.value !== LANDMARK ? null : name;
  if (atMm) goTo(atMm);
}
</script>

<template>
  <PlanSection v-for="(names, title, n) in LANDMARK_GROUPS" :key="title" :title>
    <template #buttons>
      <button
        v-if="tool === LANDMARK && names.some((name) => name === asked)"
        class="link"
        @click="asked = null"
      >
        Stop
      </button>
      <button
        v-else
        class="link"
        @click="guideFrom(names.find((name) => !plan.landmarks[name]) ?? names[0])"
      >
        Guide me
      </button>
    </template>
    <p class="muted small" role="status">{{ statusOf(n === 0) }}</p>
    <div class="list">
      <template v-for="name in names" :key="name">
        <div class="row">
          <button class="item grow" :aria-pressed="name === asked" @click="look(name)">
            <CircleCheck v-if="plan.landmarks[name]" class="link" /><Circle v-else class="muted" />
            {{ LANDMARK_TEXTS[name].name }}
          </button>
          <IconButton
            :icon="Crosshair"
            :label="`${LANDMARK_TEXTS[name].name} at the cursor`"
            @click="setLandmark(name, cursorMm)"
          />
          <IconButton
            :icon="X"
            :label="`Clear ${LANDMARK_TEXTS[name].name}`"
            :disabled="!plan.landmarks[name]"
            @click="setLandmark(name, null)"
          />
        </div>
        <template v-if="name === asked && tool !== LANDMARK">
          <p class="muted small">{{ guidance }}</p>
          <PointField
            v-if="plan.landmarks[name]"
            :label="LANDMARK_TEXTS[name].name"
            :model-value="plan.landmarks[name]"
            @update:model-value="setLandmark(name, $event)"
          />
        </template>
      </template>
    </div>
    <template v-if="n === 0">
      <FactList v-if="checks.length" label="Checks" :facts="checks" />
      <WarningList :warnings="framesOf(plan).problems" />
      <div class="row">
        <TextButton class="button grow" :action="PROPOSE">Propose from NMT v2</TextButton>
        <IconButton
          v-if="plan.proposal"
          :icon="X"
          label="Drop the proposal"
          @click="editPlan('Drop the proposed frames', { proposal: null })"
        />
      </div>
    </template>
  </PlanSection>
</template>

<style scoped>
.list {
  display: grid;
  gap: 0.1rem;
}
.list .row {
  gap: 0;
}
.item {
  padding-left: 0.3rem;
}
</style>
