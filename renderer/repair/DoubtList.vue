<script setup lang="ts">
import { CircleCheck, Info, TriangleAlert } from '@lucide/vue';
import type { Doubt, Fix } from '../../core/repair/doubts.ts';

defineProps<{ doubts: Doubt[] }>();
const emit = defineEmits<{ choose: [fix: Fix] }>();
</script>

<template>
  <ul aria-label="Doubts">
    <li v-for="{ severity, text, fixes } in doubts" :key="text">
      <TriangleAlert v-if="severity === 'warning'" class="warning" />
      <Info v-else class="muted" />
      <p class="small">
        {{ text }}
        <button
          v-for="fix in fixes"
          :key="fix.title"
          type="button"
          class="link"
          @click="emit('choose', fix)"
        >
          {{ fix.title }}
        </button>
      </p>
    </li>
    <li v-if="doubts.length === 0" class="muted">
      <CircleCheck />
      <p class="small">Nothing in this header is doubtful.</p>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 0.4rem;
  max-height: 28vh;
  padding: 0;
  overflow: auto;
}
li {
  display: flex;
  gap: 0.4rem;
}
.link {
  margin-right: 0.6rem;
}
</style>
