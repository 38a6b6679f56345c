<script setup lang="ts">
import { Check, CircleDashed, LoaderCircle, RefreshCw } from '@lucide/vue';
import { computed } from 'vue';
import type { Layer } from '../../core/project/layer.ts';
import type { StageName } from '../../core/segmenting/record.ts';
import { STAGES, titleOf, type Made } from '../../core/segmenting/stages.ts';
import { enterAlign, leaveFor } from '../align/entering.ts';
import { inspect } from '../align/kept.ts';
import { activate } from '../curate/labels.ts';
import { activeLabel, selectedLayer } from '../project/state.ts';
import { progress } from './running.ts';
import { showResult } from './showing.ts';
import { alignment, isEdited, results, standings } from './state.ts';

const ICONS = { done: Check, stale: RefreshCw, missing: CircleDashed };
const TONES = { done: 'done', stale: 'warning', missing: 'muted' };
/** An atlas's labels are chosen in the tree. */
const MOST_CHIPS = 6;

const rows = computed(() => {
  const all = [...standings.value];
  const reached = all.findIndex(([stage]) =>
    progress.value?.note?.startsWith(`${STAGES[stage].title}: `),
  );
  const isStoring = reached < 0 && !!progress.value?.note;
  return all.map(([stage, stored], n) => {
    const own = results.value.filter(({ segment }) => segment.stage === stage);
    const standing = n < reached || isStoring ? 'done' : stored;
    const words = [own.some(isEdited) && 'Edited', standing === 'stale' && 'Out of date'];
    const [{ title }, remark] = [STAGES[stage], words.filter(Boolean).join(' · ')];
    const isThere = stored !== 'missing' || own.length > 0;
    return { stage, standing, own, title, remark, isThere, isRunning: n === reached };
  });
});
const selected = computed(() => results.value.find(({ id }) => id === selectedLayer.value?.id));
const chips = computed(() => {
  const labels = selected.value?.kind === 'labels' ? selected.value.table.labels : [];
  return labels.length > 1 && labels.length <= MOST_CHIPS ? labels : [];
});

async function show(stage: StageName, first?: Made<Layer>): Promise<void> {
  if (first) showResult(first);
  else if (stage === 'surfaces') leaveFor('Surfaces');
  else if (stage === 'alignment' && alignment.value) {
    await inspect(alignment.value);
    await enterAlign();
  }
}
</script>

<template>
  <ol aria-label="Steps">
    <li
      v-for="{ stage, standing, own, title, isRunning, isThere, remark } in rows"
      :key="stage"
      :aria-label="title"
    >
      <button
        class="item"
        :aria-pressed="selected?.segment.stage === stage"
        :aria-disabled="!isThere"
        @click="isThere && show(stage, own[0])"
      >
        <LoaderCircle v-if="isRunning" class="done turning" />
        <component :is="ICONS[standing]" v-else :class="TONES[standing]" />
        <span class="grow ellipsis" :class="{ muted: standing === 'missing' }">{{ title }}</span>
        <span class="small" :class="standing === 'stale' ? 'warning' : 'muted'">{{ remark }}</span>
      </button>
      <template v-if="selected?.segment.stage === stage">
        <div v-if="own.length > 1" class="chips small" role="group" aria-label="Results">
          <button
            v-for="layer in own"
            :key="layer.id"
            :aria-pressed="layer === selected"
            @click="showResult(layer)"
          >
            {{ titleOf(layer.segment) }}
          </button>
        </div>
        <div v-if="chips.length" class="chips small" role="group" aria-label="Paint with">
          <span class="muted">Paint</span>
          <button
            v-for="{ id, name, abbreviation, colour } in chips"
            :key="id"
            class="row"
            :title="name"
            :aria-pressed="id === activeLabel?.id"
            @click="activate(id)"
          >
            <span class="swatch" :style="{ background: colour }" />{{ abbreviation || name }}
          </button>
        </div>
        <p v-if="stage === 'vessels'" class="chips muted small">Plan offers these under Avoid.</p>
      </template>
    </li>
  </ol>
</template>

<style scoped>
ol {
  margin-inline: -0.35rem;
  padding: 0;
  list-style: none;
}
.item {
  height: 1.7rem;
  padding-inline: 0.4rem;
}
.item[aria-disabled='true'] {
  background: none;
  cursor: default;
}
.done {
  color: var(--accent);
}
.turning {
  animation: turning 1.6s steps(8) infinite;
}
@keyframes turning {
  to {
    rotate: 1turn;
  }
}
.chips {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.2rem;
  margin: 0.2rem 0.2rem 0.3rem 1.95rem;
}
.chips button {
  gap: 0.25rem;
  padding: 0.05rem 0.35rem;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  color: var(--muted);
}
.chips button[aria-pressed='true'] {
  border-color: var(--accent);
  color: var(--text);
}
</style>
