<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import type { Finding } from '../../../core/checking/finding.ts';
import { editable, labelById } from '../../project/state.ts';
import { startRenaming } from '../labels.ts';
import { chosenKey, isIgnored, previewFixes, setIgnored, visit } from './findings.ts';

const { finding } = defineProps<{ finding: Finding }>();

const isChosen = computed(() => finding.key === chosenKey.value);
const ignored = computed(() => isIgnored(finding));

const row = useTemplateRef('row');
watch([isChosen, row], () => isChosen.value && row.value?.scrollIntoView({ block: 'nearest' }), {
  flush: 'post',
});

async function rename(): Promise<void> {
  visit(finding);
  await startRenaming();
}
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
    <div v-if="isChosen" class="fixes small">
      <button
        v-if="finding.kind === 'unnamed'"
        class="button"
        :disabled="!editable"
        @click="rename"
      >
        Name it
      </button>
      <button
        v-for="fix in finding.fixes"
        :key="fix.title"
        class="button"
        :title="fix.title"
        @click="previewFixes(`${fix.title} (${finding.name})`, [[finding, fix]])"
      >
        <span class="ellipsis">{{ fix.title }}</span>
      </button>
      <button class="link" @click="setIgnored([finding], !ignored)">
        {{ ignored ? 'List again' : 'Ignore' }}
      </button>
    </div>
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
.fixes {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.3rem 0.4rem;
  padding: 0.1rem 0.35rem 0.45rem 1.55rem;
}
.button {
  height: 1.7rem;
  padding-inline: 0.5rem;
}
</style>
