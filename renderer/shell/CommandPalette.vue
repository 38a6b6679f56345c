<script setup lang="ts">
import { ListboxContent, ListboxFilter, ListboxItem, ListboxRoot } from 'reka-ui';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { Action } from '../common/action.ts';
import ModalFrame from '../common/ModalFrame.vue';
import { isEnabled, shownKey } from './keys.ts';
import type { Menus } from './menus.ts';

const { menus } = defineProps<{ menus: Menus }>();
const emit = defineEmits<{ close: [action?: Action] }>();

const query = ref('');
const found = computed(() => {
  const wanted = query.value.trim().toLowerCase();
  const starts = ({ title }: Action): number => +title.toLowerCase().startsWith(wanted);
  return Object.entries(menus)
    .flatMap(([menu, groups]) => groups.flat().map((action) => ({ menu, action })))
    .filter(({ menu, action }) => {
      const text = `${menu} ${action.title}`.toLowerCase();
      return isEnabled(action) && wanted.split(/\s+/).every((word) => text.includes(word));
    })
    .sort((a, b) => starts(b.action) - starts(a.action));
});

// The list also changes when a job ends, and Enter must always have something to run.
const list = useTemplateRef<{ highlightFirstItem: () => void }>('list');
watch([list, () => found.value.length], () => list.value?.highlightFirstItem(), { flush: 'post' });
</script>

<template>
  <ModalFrame title="Commands" @close="emit('close')">
    <ListboxRoot ref="list" highlight-on-hover>
      <ListboxFilter
        v-model="query"
        type="search"
        class="filter"
        aria-label="Command"
        placeholder="Type a command"
        auto-focus
      />
      <ListboxContent class="found">
        <ListboxItem
          v-for="{ menu, action } in found"
          :key="menu + action.title"
          class="item"
          :value="menu + action.title"
          @select="emit('close', action)"
        >
          <span class="muted menu-name">{{ menu }}</span>
          <span class="grow ellipsis">{{ action.title }}</span>
          <kbd>{{ shownKey(action) }}</kbd>
        </ListboxItem>
        <p v-if="found.length === 0" class="empty">No command matches.</p>
      </ListboxContent>
    </ListboxRoot>
  </ModalFrame>
</template>

<style scoped>
.filter {
  width: 100%;
  margin-bottom: 0.5rem;
}
.found {
  max-height: 50vh;
  overflow: auto;
}
.item {
  padding-inline: 0.5rem;
}
.menu-name {
  width: 3rem;
}
</style>
