<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import type { Finding } from '../../../core/checking/finding.ts';
import { labelById } from '../../project/state.ts';
import { chosenKey, isIgnored, visit } from './findings.ts';

const { finding } = defineProps<{ finding: Finding }>();

const isChosen = computed(() => finding.key === chosenKey.value);
const ignored = computed(() => isIgnored(finding));

const row = useTemplateRef('row');
watch([isChosen, row], () => isChosen.value && row.value?.scrollIntoView({ block: 'nearest' }), {
  flush: 'post',
});
</script>

<template>
  <li ref="row" :class="{ chosen: isChosen }">
    <button class="place" :class="{ ignored }" :aria-pressed="isChosen" @click="visit(finding)">
      <span class="swatch" :style="{ background: labelById.get(finding.ids[0])?.colour }" />
      <span class="ellipsis" :title="`${finding.name} (${finding.ids[0]})`">{{
        finding.name
      }}</span>
      <span class="text muted small" :class="{ ellipsis: !isChosen }">{{ finding.text }}</span>
    </button>
    <slot v-if="isChosen" />
  </li>
</template>

<style scoped>
li {
  border-radius: var(--radius);
}
li:hover {
  background: var(--hover);
}
li.chosen {
  background: var(--accent-soft);
}
.place {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: center;
  column-gap: 0.35rem;
  width: 100%;
  padding: 0.2rem 0.35rem;
  text-align: left;
}
.ignored {
  opacity: 0.55;
}
.text {
  grid-column: 2;
  overflow-wrap: anywhere;
}
</style>
