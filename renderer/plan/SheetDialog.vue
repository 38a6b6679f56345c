<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { useTemplateRef, watchPostEffect } from 'vue';
import { isDesktop, reviewFile } from '../api/call.ts';
import ModalFrame from '../common/ModalFrame.vue';
import { layOutSheet, printSheet } from './paper.ts';

export type SheetWish = '.html' | '.pdf';

const { html } = defineProps<{ html: string }>();
const emit = defineEmits<{ close: [extension?: SheetWish] }>();

/** A4, with room for its shadow. */
const PAGE_PIXELS = 830;

const paper = useTemplateRef('paper');
const { width } = useElementSize(useTemplateRef('desk'));

watchPostEffect(() => paper.value && layOutSheet(paper.value, html));
</script>

<template>
  <ModalFrame title="The sheet" wide @close="emit('close')">
    <div ref="desk" class="desk" tabindex="0" role="document" aria-label="Sheet">
      <div ref="paper" class="paper" :style="{ zoom: Math.min(1.25, width / PAGE_PIXELS) || 1 }" />
    </div>
    <div class="row">
      <span class="grow muted">{{
        reviewFile
          ? 'Print it at 100%, so that its scales hold.'
          : isDesktop
            ? ''
            : 'To print, save it and open the file in a browser.'
      }}</span>
      <button
        type="button"
        class="button"
        :class="{ primary: !isDesktop && !reviewFile }"
        @click="emit('close', '.html')"
      >
        Save as HTML…
      </button>
      <button v-if="isDesktop" type="button" class="button primary" @click="emit('close', '.pdf')">
        Save as PDF…
      </button>
      <button v-if="reviewFile" type="button" class="button primary" @click="printSheet(html)">
        Print…
      </button>
    </div>
  </ModalFrame>
</template>

<style scoped>
.desk {
  max-height: calc(84vh - 8rem);
  overflow: hidden scroll;
}
.paper {
  all: initial;
  display: block;
  color-scheme: light;
  user-select: text;
}
</style>
