<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { computed } from 'vue';
import { FINDING_KINDS, type Finding, type FindingKind } from '../../../core/checking/finding.ts';
import FindingRow from './FindingRow.vue';
import { isIgnored, opened, previewFixes, setIgnored } from './findings.ts';

const { kind, findings } = defineProps<{ kind: FindingKind; findings: Finding[] }>();

const open = computed(() => opened.has(kind));
const pending = computed(() => findings.filter((each) => !isIgnored(each)));

function fixAll(): Promise<void> {
  const title = `Fix all: ${FINDING_KINDS[kind].toLowerCase()}`;
  return previewFixes(
    title,
    pending.value.map((each) => [each, each.fixes[0]]),
  );
}
</script>

<template>
  <div role="group" :aria-label="FINDING_KINDS[kind]">
    <button class="item" :aria-expanded="open" @click="opened.delete(kind) || opened.add(kind)">
      <component :is="open ? ChevronDown : ChevronRight" class="muted" />
      <span class="grow ellipsis">{{ FINDING_KINDS[kind] }}</span>
      <span class="muted">{{ findings.length }}</span>
    </button>
    <template v-if="open">
      <div v-if="pending.length > 1" class="row all small">
        <button class="link" @click="fixAll">Fix all</button>
        <button class="link" @click="setIgnored(findings, true)">Ignore all</button>
      </div>
      <ul>
        <FindingRow v-for="finding in findings" :key="finding.key" :finding />
      </ul>
    </template>
  </div>
</template>

<style scoped>
.item {
  gap: 0.2rem;
  padding-inline: 0.2rem 0.4rem;
  font-weight: 600;
}
.all {
  gap: 0.9rem;
  padding: 0 0 0.2rem 1.55rem;
}
ul {
  padding: 0 0 0.3rem;
  list-style: none;
}
</style>
