<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { useVirtualList } from '@vueuse/core';
import { computed, watch } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { NEW_LAYER } from '../layers/actions.ts';
import { activeLabel, labelLayer } from '../project/state.ts';
import { ADD_LABEL } from './actions.ts';
import LabelRow from './LabelRow.vue';
import { activate, jumpTo, table } from './labels.ts';
import { matches, query, rows, setExpanded } from './tree.ts';

const ROW_HEIGHT = 26;
const { list, containerProps, wrapperProps } = useVirtualList(rows, { itemHeight: ROW_HEIGHT });
const at = computed(() => rows.value.findIndex(({ label }) => label.id === activeLabel.value?.id));

function reveal(): void {
  const box = containerProps.ref.value;
  const top = Math.max(0, at.value) * ROW_HEIGHT;
  if (box)
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + ROW_HEIGHT - box.clientHeight));
}
watch([() => activeLabel.value?.id, query, containerProps.ref], reveal, { flush: 'post' });

function step(steps: number): void {
  const row = rows.value[at.value + steps];
  if (row) activate(row.label.id);
}

function chooseMatch(): void {
  const label = at.value < 0 ? matches.value?.[0] : activeLabel.value;
  if (!label) return;
  activate(label.id);
  jumpTo(label);
  containerProps.ref.value?.focus();
}
</script>

<template>
  <section
    class="section"
    aria-label="Labels"
    @keydown.down.prevent="step(1)"
    @keydown.up.prevent="step(-1)"
  >
    <div class="heading">
      <h2>Labels</h2>
      <ActionButton :icon="Plus" :action="ADD_LABEL" />
    </div>
    <template v-if="labelLayer">
      <input
        id="label-search"
        v-model="query"
        type="search"
        aria-label="Search labels"
        placeholder="Search by name or id"
        @keydown.enter="chooseMatch"
      />
      <div
        v-bind="containerProps"
        class="tree"
        role="tree"
        tabindex="0"
        :aria-label="labelLayer.name"
        @keydown.enter="chooseMatch"
        @keydown.right.prevent="setExpanded(activeLabel?.id ?? 0, true)"
        @keydown.left.prevent="setExpanded(activeLabel?.id ?? 0, false)"
      >
        <div v-bind="wrapperProps">
          <LabelRow
            v-for="{ data } in list"
            :key="data.label.id"
            :row="data"
            :nested="table.levels > 1 && !matches"
            :style="{ height: `${ROW_HEIGHT}px` }"
          />
        </div>
        <p v-if="rows.length === 0" class="empty">
          {{ matches ? 'No label matches.' : 'Add a label with the plus above.' }}
        </p>
      </div>
    </template>
    <template v-else>
      <p class="muted">Open an atlas, or start a layer to draw in.</p>
      <button class="button" :disabled="!NEW_LAYER.enabled?.()" @click="NEW_LAYER.run()">
        {{ NEW_LAYER.title }}
      </button>
    </template>
  </section>
</template>

<style scoped>
.section {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 0.35rem;
  min-height: 0;
  border: 0;
}
input {
  flex: none;
}
.tree {
  flex: 1;
  margin-inline: -0.35rem;
  outline: none;
}
</style>
