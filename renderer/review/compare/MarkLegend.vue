<script setup lang="ts">
import { computed } from 'vue';
import { DIFFERENCE_COLOURS } from '../../../core/comparing/difference.ts';
import { voxelsByKind } from '../../../core/comparing/structure-changes.ts';
import { counted } from '../../../core/wording.ts';
import { baseline } from './baseline.ts';
import { marked } from './marks.ts';

/** A brief one is a single line, with the counts as hints. */
defineProps<{ brief?: boolean }>();

const rows = computed(() => {
  if (!marked.value?.patch.length) return [];
  // Between two projects, neither came first.
  const sideBySide = !!baseline.value && 'path' in baseline.value.source;
  const { added, removed, relabelled } = voxelsByKind(marked.value.patch, marked.value.only);
  const [orange, blue, magenta] = DIFFERENCE_COLOURS;
  return [
    { sign: '+', text: sideBySide ? 'Only here' : 'Added', colour: blue, voxels: added },
    { sign: '−', text: sideBySide ? 'Only there' : 'Removed', colour: orange, voxels: removed },
    {
      sign: '≠',
      text: sideBySide ? 'Another label' : 'Relabelled',
      colour: magenta,
      voxels: relabelled,
    },
  ];
});
</script>

<template>
  <ul v-if="rows[0]" aria-label="Legend" :class="{ brief, small: brief }">
    <li
      v-for="{ sign, text, colour, voxels } in rows"
      :key="sign"
      class="row"
      :title="brief ? counted(voxels, 'voxel') : undefined"
    >
      <span class="swatch" :style="{ background: colour }" aria-hidden="true">{{ sign }}</span>
      <span class="grow">{{ text }}</span>
      <span v-if="!brief" class="muted">{{ counted(voxels, 'voxel') }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 0.15rem;
  padding: 0;
}
.brief {
  display: flex;
  flex-wrap: wrap;
  column-gap: 0.6rem;
}
.brief .row {
  gap: 0.25rem;
}
.swatch {
  width: 1.05rem;
  height: 1.05rem;
  color: #000;
  font-weight: 700;
  line-height: 1.05rem;
  text-align: center;
}
</style>
