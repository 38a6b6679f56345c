<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { useTemplateRef, watchPostEffect } from 'vue';
import { isDesktop } from '../api/call.ts';
import ModalFrame from '../common/ModalFrame.vue';

export type SheetWish = '.html' | '.pdf';

const { html } = defineProps<{ html: string }>();
const emit = defineEmits<{ close: [extension?: SheetWish] }>();

/** A4, with room for its shadow. */
const PAGE_PIXELS = 830;

const paper = useTemplateRef('paper');
const { width } = useElementSize(useTemplateRef('desk'));

// The page's policy allows no inline style, so the sheet's own is adopted by a shadow root.
watchPostEffect(() => {
  if (!paper.value) return;
  const [styled, rules = ''] = /<style>([^]*?)<\/style>/.exec(html) ?? [''];
  const { body } = new DOMParser().parseFromString(html.replace(styled, ''), 'text/html');
  const [root, style] = [
    paper.value.shadowRoot ?? paper.value.attachShadow({ mode: 'open' }),
    new CSSStyleSheet(),
  ];
  style.replaceSync(rules);
  root.adoptedStyleSheets = [style];
  root.replaceChildren(...body.children);
});
</script>

<template>
  <ModalFrame title="The sheet" wide @close="emit('close')">
    <div ref="desk" class="desk" tabindex="0" role="document" aria-label="Sheet">
      <div ref="paper" class="paper" :style="{ zoom: Math.min(1.25, width / PAGE_PIXELS) || 1 }" />
    </div>
    <div class="row">
      <span class="grow muted">{{
        isDesktop ? '' : 'To print, save it and open the file in a browser.'
      }}</span>
      <button
        type="button"
        class="button"
        :class="{ primary: !isDesktop }"
        @click="emit('close', '.html')"
      >
        Save as HTML…
      </button>
      <button v-if="isDesktop" type="button" class="button primary" @click="emit('close', '.pdf')">
        Save as PDF…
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
