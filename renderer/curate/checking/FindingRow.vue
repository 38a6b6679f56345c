<script setup lang="ts">
import { computed } from 'vue';
import type { Finding } from '../../../core/checking/finding.ts';
import { editable } from '../../project/state.ts';
import { startRenaming } from '../labels.ts';
import FindingPlace from './FindingPlace.vue';
import { isIgnored, previewFixes, setIgnored, visit } from './findings.ts';

const { finding } = defineProps<{ finding: Finding }>();

const ignored = computed(() => isIgnored(finding));

async function rename(): Promise<void> {
  visit(finding);
  await startRenaming();
}
</script>

<template>
  <FindingPlace :finding>
    <div class="fixes small">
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
  </FindingPlace>
</template>

<style scoped>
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
