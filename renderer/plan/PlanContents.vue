<script setup lang="ts">
import { Copy, FilePlus, Pencil, Plus, Trash2, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import { reviewFile } from '../api/call.ts';
import ActionButton from '../common/ActionButton.vue';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import TextButton from '../common/TextButton.vue';
import { plans } from '../project/state.ts';
import StatusMark from '../review/remarks/StatusMark.vue';
import TrajectoryStatus from '../review/remarks/TrajectoryStatus.vue';
import {
  ADD_TRAJECTORY,
  COPY_TRAJECTORY,
  DELETE_TRAJECTORY,
  NEW_PLAN,
  PLAN_DETAILS,
} from './actions.ts';
import { choose } from './aiming.ts';
import { loading } from './anatomy.ts';
import ReadoutPanel from './ReadoutPanel.vue';
import { readout, readouts } from './results.ts';
import StaleNote from './StaleNote.vue';
import { plan, settings, trajectory } from './state.ts';

const choices = computed(() =>
  plans.value.map(({ id, name, animal }): [string, string] => [
    id,
    animal ? `${animal}: ${name}` : name,
  ]),
);
</script>

<template>
  <section v-if="!plan" class="section">
    <div class="heading"><h2>Plans</h2></div>
    <p class="muted">
      A plan holds an animal's skull, its stereotaxic frame, trajectories and hardware, and gives a
      sheet for the operating room.
    </p>
    <TextButton class="button primary" :action="NEW_PLAN" />
  </section>
  <template v-else>
    <section class="section" aria-label="Plan">
      <div class="heading">
        <ChoiceSelect
          class="grow"
          label="Plan"
          :choices
          :model-value="plan.id"
          @update:model-value="settings.plan = $event"
        />
        <ActionButton :icon="Pencil" :action="PLAN_DETAILS" />
        <ActionButton :icon="FilePlus" :action="NEW_PLAN" />
      </div>
    </section>
    <div class="scrolling">
      <StaleNote />
      <section class="section list" aria-label="Trajectories">
        <div class="heading">
          <h2>Trajectories</h2>
          <ActionButton :icon="Plus" :action="ADD_TRAJECTORY" />
          <ActionButton :icon="Copy" :action="COPY_TRAJECTORY" />
          <ActionButton :icon="Trash2" :action="DELETE_TRAJECTORY" />
        </div>
        <button
          v-for="{ item, result, warnings } in readouts"
          :key="item.id"
          class="item"
          :aria-pressed="item.id === trajectory?.id"
          @click="choose(item)"
        >
          <span class="swatch" :style="{ background: item.colour }" />
          <span class="grow ellipsis">{{ item.name }}</span>
          <span class="muted">{{ result?.side }}</span>
          <TriangleAlert v-if="warnings.length" class="warning" aria-label="Has warnings" />
          <StatusMark :trajectory="item.id" />
        </button>
        <TrajectoryStatus />
        <p v-if="loading" class="muted">Reading the anatomy…</p>
        <p v-else-if="!trajectory && !reviewFile" class="muted">
          Add one here, or click its target with the Target tool.
        </p>
      </section>
      <ReadoutPanel v-if="readout" :readout :plan />
    </div>
  </template>
</template>

<style scoped>
.list {
  gap: 0.1rem;
}
.item {
  padding-inline: 0.4rem;
}
select {
  margin-right: 0.3rem;
}
</style>
