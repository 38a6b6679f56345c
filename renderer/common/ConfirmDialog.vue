<script setup lang="ts">
import ModalFrame from './ModalFrame.vue';

defineProps<{ title: string; text: string; verb: string }>();
const emit = defineEmits<{ close: [confirmed?: boolean] }>();
</script>

<template>
  <ModalFrame :title :verb @close="emit('close')" @submit="emit('close', true)">
    <p>{{ text }}</p>
  </ModalFrame>
</template>

<style scoped>
p {
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
