<script setup lang="ts">
import { CircleAlert, Info, TriangleAlert, X } from '@lucide/vue';
import IconButton from './IconButton.vue';
import { dismiss, notices } from './notices.ts';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };
</script>

<template>
  <div class="notices">
    <div
      v-for="{ tone, text } in notices"
      :key="text"
      class="notice popup"
      :role="tone === 'info' ? 'status' : 'alert'"
    >
      <component :is="ICONS[tone]" :class="tone" />
      <p>{{ text }}</p>
      <IconButton :icon="X" label="Dismiss" @click="dismiss(text)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 30;
  bottom: 2.75rem;
  left: 50%;
  translate: -50%;
  display: grid;
  gap: 0.4rem;
  width: min(38rem, 50vw);
}
.notice {
  display: flex;
  gap: 0.6rem;
  padding: 0.45rem 0.45rem 0.45rem 0.75rem;
}
.notice > svg {
  margin-top: 0.3rem;
}
p {
  flex: 1;
  padding-top: 0.2rem;
  overflow-wrap: anywhere;
  user-select: text;
}
.info {
  color: var(--accent);
}
</style>
