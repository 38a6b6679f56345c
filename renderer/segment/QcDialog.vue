<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import ModalFrame from '../common/ModalFrame.vue';
import { layOutSheet } from '../plan/paper.ts';

const { html } = defineProps<{ html: string }>();
const emit = defineEmits<{ close: [exports?: boolean] }>();

const paper = useTemplateRef('paper');
/** In a shadow root, the host stands for the page and its body. */
const forHost = (rules: string): string => rules.replace(/^(:root|body) \{/gm, ':host {');

watchPostEffect(() => paper.value && layOutSheet(paper.value, html, forHost));
</script>

<template>
  <ModalFrame title="The QC page" wide @close="emit('close')">
    <div class="desk" tabindex="0" role="document" aria-label="QC page"><div ref="paper" /></div>
    <div class="row">
      <span class="grow" />
      <button type="button" class="button primary" @click="emit('close', true)">
        Save as HTML…
      </button>
    </div>
  </ModalFrame>
</template>

<style scoped>
.desk {
  max-height: calc(84vh - 8rem);
  overflow: hidden scroll;
  border-radius: var(--radius);
  user-select: text;
}
:global(.modal.wide:has([aria-label='QC page'])) {
  width: min(80rem, 92vw);
}
</style>
