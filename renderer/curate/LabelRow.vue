<script setup lang="ts">
import { ChevronDown, ChevronRight, Eye, EyeOff, Lock, LockOpen } from '@lucide/vue';
import { computed } from 'vue';
import { reviewFile } from '../api/call.ts';
import IconButton from '../common/IconButton.vue';
import { activeLabel, editable } from '../project/state.ts';
import { onTrajectory } from '../review/remarks/state.ts';
import StatusMark from '../review/remarks/StatusMark.vue';
import { dragOver, endDrag, startDrag, target } from './hierarchy/dragging.ts';
import { selection, selectOnly, selectUpTo, toggleSelected } from './hierarchy/selection.ts';
import { flags, jumpTo, toggleFlag } from './labels.ts';
import { setExpanded, type TreeRow } from './tree.ts';

const { row } = defineProps<{ row: TreeRow; nested: boolean }>();

const hidden = computed(() => flags.hidden.value.has(row.label.id));
const locked = computed(() => flags.locked.value.has(row.label.id));

function select({ shiftKey, ctrlKey, metaKey }: MouseEvent): void {
  onTrajectory.value = false;
  (shiftKey ? selectUpTo : ctrlKey || metaKey ? toggleSelected : selectOnly)(row.label.id);
}
</script>

<template>
  <div
    class="item"
    role="treeitem"
    :aria-label="row.label.name"
    :aria-level="row.depth + 1"
    :aria-expanded="row.expanded"
    :aria-selected="selection.includes(row.label.id)"
    :class="{ target: target === row.label.id, active: row.label.id === activeLabel?.id }"
    :draggable="editable"
    :style="{ paddingLeft: `${0.3 + 0.6 * row.depth}rem` }"
    @click="select"
    @dragstart="startDrag($event, row.label)"
    @dragenter.stop="dragOver($event, row.label)"
    @dragover.stop="dragOver($event, row.label)"
    @dragend="endDrag"
    @dblclick="jumpTo(row.label)"
  >
    <span
      v-if="nested"
      class="twisty muted"
      @click.stop="setExpanded(row.label.id, !row.expanded)"
      @dblclick.stop
    >
      <component
        :is="row.expanded ? ChevronDown : ChevronRight"
        v-if="row.expanded !== undefined"
      />
    </span>
    <span class="swatch" :style="{ background: row.label.colour }" />
    <span
      class="grow ellipsis"
      :class="{ muted: hidden }"
      :title="`${row.label.name} (${row.label.id})`"
      >{{ row.label.name }}</span
    >
    <span class="flags" @click.stop @dblclick.stop>
      <IconButton
        v-if="!reviewFile"
        :class="{ off: !locked }"
        :icon="locked ? Lock : LockOpen"
        :label="locked ? 'Unlock' : 'Lock'"
        tabindex="-1"
        @click="toggleFlag('locked', row.label.id)"
      />
      <IconButton
        :class="{ off: !hidden }"
        :icon="hidden ? EyeOff : Eye"
        :label="hidden ? 'Show' : 'Hide'"
        tabindex="-1"
        @click="toggleFlag('hidden', row.label.id)"
      />
    </span>
    <StatusMark class="status" :label="row.label.id" />
  </div>
</template>

<style scoped>
.item {
  gap: 0.3rem;
}
.twisty {
  display: grid;
  flex: none;
  place-items: center;
  width: 1.15rem;
  height: 100%;
}
.flags {
  display: flex;
}
.status {
  margin-right: 0.3rem;
}
.target {
  box-shadow: inset 0 0 0 1px var(--accent);
}
.item:not(:hover, .active) .off {
  display: none;
}
</style>
