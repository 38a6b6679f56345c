<script setup lang="ts">
import { useVirtualList } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import { countStates, STATES, type State } from '../../../core/review/statuses.ts';
import { LOOKS } from './looks.ts';
import { entries, focused } from './state.ts';
import StateIcon from './StateIcon.vue';
import { visitEntry } from './visiting.ts';

const ROW_HEIGHT = 26;

const only = ref<State | null>(null);
const counts = computed(() => countStates(entries.value));
const rows = computed(() => entries.value.filter(({ state }) => state === (only.value ?? state)));
const isMixed = computed(() =>
  entries.value.some(({ within }, _, all) => within !== all[0].within),
);
const { list, containerProps, wrapperProps, scrollTo } = useVirtualList(rows, {
  itemHeight: ROW_HEIGHT,
});

function reveal(): void {
  const row = rows.value.findIndex(({ key }) => key === focused.value?.key);
  const { scrollTop = 0, clientHeight = 0 } = containerProps.ref.value ?? {};
  const top = row * ROW_HEIGHT - scrollTop;
  if (top < 0 || top + ROW_HEIGHT > clientHeight) scrollTo(Math.max(0, row - 1));
}
watch([() => focused.value?.key, only, containerProps.ref], reveal, { flush: 'post' });
</script>

<template>
  <div class="filters" role="group" aria-label="Statuses shown">
    <button
      v-for="state in STATES"
      :key="state"
      class="item small"
      :title="`Show only: ${LOOKS[state].title}`"
      :aria-pressed="only === state"
      @click="only = only === state ? null : state"
    >
      <StateIcon :state aria-hidden="true" />
      <span class="grow ellipsis">{{
        state === 'changes asked' ? 'Changes' : LOOKS[state].title
      }}</span>
      <span :class="{ muted: counts[state] === 0 }">{{ counts[state] }}</span>
    </button>
  </div>
  <div v-bind="containerProps" class="rows" role="group" aria-label="Structures and trajectories">
    <div v-bind="wrapperProps">
      <button
        v-for="{ data } in list"
        :key="data.key"
        class="item"
        :style="{ height: `${ROW_HEIGHT}px` }"
        :title="`${data.subject.name} in ${data.within}`"
        :aria-pressed="data.key === focused?.key"
        @click="visitEntry(data)"
      >
        <span class="swatch" :style="{ background: data.colour }" />
        <span class="grow ellipsis">{{ data.subject.name }}</span>
        <span v-if="isMixed" class="within ellipsis muted small">{{ data.within }}</span>
        <StateIcon :state="data.state" />
      </button>
    </div>
    <p v-if="rows.length === 0" class="empty">
      {{ only ? 'Nothing has that status.' : 'There is no structure or trajectory yet.' }}
    </p>
  </div>
</template>

<style scoped>
.filters {
  display: grid;
  grid-auto-flow: column;
  grid-template: repeat(3, auto) / 1.15fr 1fr;
  margin-inline: -0.35rem;
  padding-bottom: 0.3rem;
  border-bottom: 1px solid var(--line);
}
.filters .item {
  gap: 0.3rem;
  height: 1.6rem;
}
.item {
  padding-inline: 0.35rem;
}
.rows {
  flex: 1;
  margin-inline: -0.35rem;
}
.within {
  max-width: 30%;
}
</style>
