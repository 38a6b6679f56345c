<script setup lang="ts">
import { reviewFile } from '../api/call.ts';
import ModalFrame from '../common/ModalFrame.vue';
import { shownKey } from './keys.ts';
import type { Menus } from './menus.ts';

const { menus } = defineProps<{ menus: Menus }>();
const emit = defineEmits<{ close: [] }>();

const MOUSE = [
  ['Change slice', 'Wheel'],
  ['Zoom', 'Ctrl+wheel'],
  ['Pan', 'Middle or Shift+drag'],
  ...(reviewFile ? [] : [['Brush size', 'Shift+wheel']]),
  [reviewFile ? 'Zoom' : 'Zoom, or erase', 'Right drag'],
];

const sections = Object.entries(menus).flatMap(([name, groups]) => {
  const keyed = groups.flat().filter(({ keys }) => keys);
  const rows = keyed.map((action) => [action.title.split(':')[0], shownKey(action)]);
  return rows.length > 0 ? [{ name, rows }] : [];
});
</script>

<template>
  <ModalFrame title="Shortcuts" wide @close="emit('close')">
    <div class="columns">
      <section v-for="{ name, rows } in [{ name: 'Mouse', rows: MOUSE }, ...sections]" :key="name">
        <h3>{{ name }}</h3>
        <p v-for="[title, key] in rows" :key="title + key" class="row">
          <span class="grow">{{ title }}</span><kbd>{{ key }}</kbd>
        </p>
      </section>
    </div>
  </ModalFrame>
</template>

<style scoped>
.columns {
  columns: 3;
  column-gap: 2rem;
}
section {
  padding-bottom: 0.8rem;
  break-inside: avoid;
}
h3 {
  color: var(--accent);
}
</style>
