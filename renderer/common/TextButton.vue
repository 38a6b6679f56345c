<script setup lang="ts">
import { isOffered, type Action } from './action.ts';

defineProps<{ action: Action }>();
</script>

<template>
  <button
    v-if="isOffered(action)"
    type="button"
    :disabled="action.enabled?.() === false"
    @click="action.run()"
  >
    <slot>{{ action.title }}</slot>
  </button>
</template>
