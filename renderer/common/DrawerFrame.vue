<script setup lang="ts">
import { ChevronsDown, ChevronsUp, X } from '@lucide/vue';
import { ref } from 'vue';
import IconButton from './IconButton.vue';

/** Another `subject` starts at the top. */
defineProps<{ stale: boolean; subject: string }>();
const emit = defineEmits<{ close: [] }>();

const isTall = ref(false);
</script>

<template>
  <section :class="{ tall: isTall }">
    <header class="row">
      <slot name="header" />
      <IconButton
        :icon="isTall ? ChevronsDown : ChevronsUp"
        :label="isTall ? 'Show fewer rows' : 'Show more rows'"
        @click="isTall = !isTall"
      />
      <IconButton :icon="X" label="Close the table" @click="emit('close')" />
    </header>
    <div :key="subject" class="body" :class="{ stale }"><slot /></div>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 34%;
  background: var(--panel);
}
.tall {
  max-height: 72%;
}
header {
  padding: 0.25rem 0.25rem 0 0.75rem;
  white-space: nowrap;
}
header :slotted(.link) {
  margin-inline: 0.3rem;
}
header :slotted(.again) {
  color: var(--warning);
}
.body {
  margin-inline: 0.4rem 0;
  padding-right: 0.4rem;
  overflow: auto;
}
.stale {
  opacity: 0.55;
}
</style>
