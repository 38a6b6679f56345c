<script setup lang="ts">
import { MessageSquarePlus } from '@lucide/vue';
import { computed } from 'vue';
import { STATES, type State } from '../../../core/review/statuses.ts';
import ActionButton from '../../common/ActionButton.vue';
import ChoiceSelect from '../../common/ChoiceSelect.vue';
import { COMMENT_ON_TRAJECTORY, SET_STATUS } from './actions.ts';
import { LOOKS } from './looks.ts';
import { focused, refusal } from './state.ts';

const choices = computed(() =>
  STATES.filter((state) => state !== 'lapsed' || focused.value?.state === state).map(
    (state): [State, string] => [
      state,
      state === 'lapsed' ? 'Approval lapsed' : LOOKS[state].title,
    ],
  ),
);
</script>

<template>
  <div v-if="focused" class="row">
    <span class="muted">Status</span>
    <ChoiceSelect
      class="grow"
      label="Status"
      :choices
      :disabled="!!refusal"
      :model-value="focused.state"
      @update:model-value="$event !== 'lapsed' && SET_STATUS[$event].run()"
    />
    <ActionButton :icon="MessageSquarePlus" :action="COMMENT_ON_TRAJECTORY" />
  </div>
</template>

<style scoped>
.row {
  margin: 0.25rem 0 0 0.4rem;
}
</style>
