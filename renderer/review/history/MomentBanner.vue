<script setup lang="ts">
import { History } from '@lucide/vue';
import { computed } from 'vue';
import { dateAndTime, type Moment } from '../../../core/history/timeline.ts';
import TextButton from '../../common/TextButton.vue';
import { BACK_TO_NOW, COMPARE_WITH_NOW, RESTORE, RESTORE_STRUCTURE } from './actions.ts';
import { versionAt } from './timeline.ts';

const { moment } = defineProps<{ moment: Moment }>();

const what = computed(() => {
  const { revision, title, author, time } = moment;
  return `${versionAt(revision)?.name ?? title}, by ${author} on ${dateAndTime(time)}`;
});
</script>

<template>
  <div class="row past" role="alert" aria-label="An earlier moment">
    <History />
    <strong>The past, read-only: step {{ moment.revision }}</strong>
    <span class="grow ellipsis" :title="what">{{ what }}</span>
    <TextButton
      v-for="action in [COMPARE_WITH_NOW, RESTORE_STRUCTURE, RESTORE]"
      :key="action.title"
      class="button"
      :action
    />
    <TextButton class="button primary" :action="BACK_TO_NOW" />
  </div>
</template>

<style scoped>
.past {
  padding: 0.35rem 0.75rem;
  background: var(--warning);
  color: var(--sunken);
}
.past::after {
  position: fixed;
  z-index: 5;
  inset: 0;
  border: 2px solid var(--warning);
  content: '';
  pointer-events: none;
}
strong {
  font-weight: 600;
  white-space: nowrap;
}
.button {
  flex: none;
  border-color: #0005;
  background: #fff4;
}
.button.primary {
  background: var(--sunken);
  color: var(--text);
}
</style>
