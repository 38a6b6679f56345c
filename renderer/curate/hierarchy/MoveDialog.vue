<script setup lang="ts">
import { ListboxContent, ListboxFilter, ListboxItem, ListboxRoot } from 'reka-ui';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { canHoldParts, type Tree } from '../../../core/hierarchy/arranging.ts';
import { depthFirst, withDescendants } from '../../../core/labels/hierarchy.ts';
import { labelNamer, newLabel } from '../../../core/labels/table.ts';
import { listed } from '../../../core/wording.ts';
import ModalFrame from '../../common/ModalFrame.vue';
import { labelsMatching } from '../tree.ts';

const { tree, ids } = defineProps<{ tree: Tree; ids: number[] }>();
const emit = defineEmits<{ close: [into?: number] }>();

const query = ref('');
const nameOf = labelNamer(tree.table);
const moved = withDescendants(tree.table, ids);
const groups = [
  newLabel(0, { name: 'The top level', colour: 'transparent' }),
  ...depthFirst(tree.table).filter(({ id }) => !moved.has(id) && canHoldParts(tree, id)),
];
const found = computed(() => labelsMatching(groups, query.value) ?? groups);

const list = useTemplateRef<{ highlightFirstItem: () => void }>('list');
watch([list, found], () => list.value?.highlightFirstItem(), { flush: 'post' });
</script>

<template>
  <ModalFrame :title="`Move ${listed(ids.map(nameOf), 2)} into`" @close="emit('close')">
    <ListboxRoot ref="list" class="list" highlight-on-hover>
      <ListboxFilter
        v-model="query"
        type="search"
        aria-label="Group"
        placeholder="Search the groups"
        auto-focus
      />
      <ListboxContent class="groups" aria-label="Groups">
        <ListboxItem
          v-for="{ id, name, colour, parent } in found"
          :key="id"
          class="item"
          :value="id"
          @select="emit('close', id)"
        >
          <span class="swatch" :style="{ background: colour }" />
          <span class="ellipsis">{{ name }}</span>
          <span v-if="parent" class="grow ellipsis muted">‹ {{ nameOf(parent) }}</span>
        </ListboxItem>
        <p v-if="found.length === 0" class="empty">No group matches.</p>
      </ListboxContent>
    </ListboxRoot>
  </ModalFrame>
</template>

<style scoped>
.list {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.5rem;
}
.groups {
  height: 19rem;
  overflow: hidden auto;
}
.item {
  padding-inline: 0.4rem;
}
</style>
