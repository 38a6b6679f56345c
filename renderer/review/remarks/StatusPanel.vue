<script setup lang="ts">
import { computed } from 'vue';
import { STATUSES, type RemarkOf } from '../../../core/review/remark.ts';
import { statusHistory } from '../../../core/review/statuses.ts';
import TextButton from '../../common/TextButton.vue';
import { moment, view } from '../../project/state.ts';
import { shownKey } from '../../shell/keys.ts';
import { SET_STATUS } from './actions.ts';
import { LOOKS, whenOf, whoOf } from './looks.ts';
import { entryFor, remarks, threads, type Entry } from './state.ts';
import StateIcon from './StateIcon.vue';
import ThreadRow from './ThreadRow.vue';

const { entry } = defineProps<{ entry: Entry; withThreads: boolean }>();

const earlier = computed(() =>
  statusHistory(remarks.value, entry)
    .filter((each) => each !== entry.event && !entry.rivals.includes(each))
    .reverse(),
);
const related = computed(() =>
  threads.value.filter(({ start }) => entryFor(start.subject)?.key === entry.key),
);

function told(event: RemarkOf<'status'>): string {
  const then = event.subject.name === entry.subject.name ? '' : ` as "${event.subject.name}"`;
  return `${LOOKS[event.status].title}${then}: ${whoOf(event)}, ${whenOf(event).replace(/\s/g, '\u00a0')}`;
}
</script>

<template>
  <section class="section" aria-label="Status">
    <p class="row" :title="`${entry.subject.name} in ${entry.within}`">
      <span class="swatch" :style="{ background: entry.colour }" />
      <strong class="grow ellipsis">{{ entry.subject.name }}</strong>
      <button
        v-if="entry.subject.kind === 'trajectory'"
        class="link small"
        @click="view.workspace = 'Plan'"
      >
        Open its plan
      </button>
    </p>
    <div class="statuses">
      <TextButton
        v-for="status in STATUSES"
        :key="status"
        class="item"
        :action="SET_STATUS[status]"
        :title="`${SET_STATUS[status].title} ${shownKey(SET_STATUS[status])}`"
        :aria-pressed="entry.state === status"
      >
        <StateIcon :state="status" aria-hidden="true" title="" />{{ LOOKS[status].title }}
      </TextButton>
    </div>
    <p v-if="entry.state === 'lapsed' && moment" class="warning">
      At this moment it differs from what was approved.
    </p>
    <p v-else-if="entry.state === 'lapsed'" class="warning">
      The approval has lapsed:
      {{
        entry.subject.kind === 'structure'
          ? 'its voxels have'
          : 'its line, hardware or readings have'
      }}
      been edited since.
    </p>
    <p v-if="entry.event" class="muted small">{{ told(entry.event) }}</p>
    <p v-for="rival in entry.rivals" :key="rival.id" class="muted small">
      Meanwhile, {{ told(rival) }}
    </p>
    <details v-if="earlier.length" class="small">
      <summary>Earlier statuses</summary>
      <p v-for="event in earlier" :key="event.id" class="muted">{{ told(event) }}</p>
    </details>
    <div v-if="withThreads && related.length" class="related">
      <ThreadRow v-for="thread in related" :key="thread.number" :thread />
    </div>
  </section>
</template>

<style scoped>
.section {
  overflow-wrap: anywhere;
}
strong {
  font-weight: 600;
}
.statuses {
  display: grid;
  grid-auto-flow: column;
  grid-template: repeat(3, auto) / auto auto;
  gap: 0.2rem;
}
.statuses .item {
  padding-inline: 0.4rem;
  border: 1px solid var(--line);
  white-space: nowrap;
}
.statuses [aria-pressed='true'] {
  border-color: var(--accent);
}
.related {
  margin-inline: -0.35rem;
}
</style>
