<script setup lang="ts">
import { X } from '@lucide/vue';
import { DialogContent, DialogOverlay, DialogRoot, DialogTitle } from 'reka-ui';
import IconButton from './IconButton.vue';

defineProps<{ title: string; wide?: boolean; verb?: string; disabled?: boolean }>();
const emit = defineEmits<{ close: []; submit: [] }>();
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogOverlay class="veil" />
    <DialogContent class="modal popup" :class="{ wide }" :aria-describedby="undefined">
      <DialogTitle>{{ title }}</DialogTitle>
      <form @submit.prevent="emit('submit')">
        <slot />
        <footer v-if="verb">
          <button type="button" class="button" @click="emit('close')">Cancel</button>
          <button class="button primary" :disabled>{{ verb }}</button>
        </footer>
      </form>
      <IconButton class="close" :icon="X" label="Close" @click="emit('close')" />
    </DialogContent>
  </DialogRoot>
</template>

<style scoped>
.veil {
  position: fixed;
  z-index: 20;
  inset: 0;
  background: #000a;
}
.modal {
  position: fixed;
  z-index: 21;
  top: 9vh;
  left: 50%;
  translate: -50%;
  width: 30rem;
  max-height: 84vh;
  padding: 1.1rem;
  overflow: auto;
  outline: none;
}
.modal.wide {
  width: min(54rem, 90vw);
}
h2 {
  margin-bottom: 0.9rem;
  padding-right: 2rem;
  font-size: 1.15rem;
  overflow-wrap: anywhere;
}
form {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.75rem;
}
footer {
  display: flex;
  justify-content: end;
  gap: 0.5rem;
  margin-top: 0.3rem;
}
.close {
  position: absolute;
  top: 0.9rem;
  right: 0.9rem;
}
</style>
