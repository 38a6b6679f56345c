<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';

defineProps<{ warnings: readonly string[] }>();
</script>

<template>
  <ul v-if="warnings.length" class="warning small" aria-label="Warnings">
    <li v-for="warning in warnings" :key="warning"><TriangleAlert />{{ warning }}</li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 0.3rem;
  padding: 0;
}
li {
  display: flex;
  gap: 0.4rem;
  overflow-wrap: anywhere;
}
.lucide {
  width: 1rem;
}
</style>
