<script setup lang="ts">
import { useEventListener, useVirtualList } from '@vueuse/core';
import { watch } from 'vue';
import { reviewFile } from '../api/call.ts';
import { NEW_LAYER } from '../layers/actions.ts';
import { activeLabel, labelById, labelLayer } from '../project/state.ts';
import { aimAt, dragOver, drop, endDrag, isDragging, target } from './hierarchy/dragging.ts';
import LevelChoice from './hierarchy/LevelChoice.vue';
import { lastRow, selection, stepSelection } from './hierarchy/selection.ts';
import LabelRow from './LabelRow.vue';
import { activate, jumpTo, table } from './labels.ts';
import { matches, query, rows, setExpanded } from './tree.ts';

const ROW_HEIGHT = 26;
const { list, containerProps, wrapperProps } = useVirtualList(rows, { itemHeight: ROW_HEIGHT });

function reveal(): void {
  const box = containerProps.ref.value;
  const top = Math.max(0, lastRow.value) * ROW_HEIGHT;
  if (box)
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + ROW_HEIGHT - box.clientHeight));
}
watch([selection, query, containerProps.ref], reveal, { flush: 'post' });

// A dragged row that has scrolled out of the list is never told that its drag has ended.
useEventListener('pointerdown', endDrag);

function chooseMatch(): void {
  const label = lastRow.value < 0 ? matches.value?.[0] : activeLabel.value;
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
    @keydown.down.prevent="stepSelection(1, $event.shiftKey)"
    @keydown.up.prevent="stepSelection(-1, $event.shiftKey)"
    @dragleave="aimAt(null)"
    @drop="drop"
  >
    <template v-if="labelLayer">
      <input
        id="label-search"
        v-model="query"
        type="search"
        aria-label="Search labels"
        placeholder="Search by name or id"
        @keydown.enter="chooseMatch"
      />
      <LevelChoice />
      <div
        v-bind="containerProps"
        aria-multiselectable="true"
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
          {{
            matches
              ? 'No label matches.'
              : reviewFile
                ? 'It has no labels.'
                : 'Add a label with the plus above.'
          }}
        </p>
      </div>
      <p
        v-if="isDragging"
        class="top muted"
        :class="{ target: target === 0 }"
        @dragenter="dragOver"
        @dragover="dragOver"
      >
        {{
          target
            ? `Into ${labelById.get(target)?.name}`
            : 'Drop on a group, or here for the top level'
        }}
      </p>
    </template>
    <p v-else-if="reviewFile" class="muted">This file holds no labels.</p>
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
  padding-top: 0.4rem;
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
.top {
  flex: none;
  padding: 0.3rem;
  border: 1px dashed var(--muted);
  border-radius: var(--radius);
  overflow: hidden;
  font-size: 0.9rem;
  text-align: center;
  white-space: nowrap;
}
.target {
  border-color: var(--accent);
  color: var(--accent);
}
</style>
