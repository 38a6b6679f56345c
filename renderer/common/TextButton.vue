<script setup lang="ts">
import type { Action } from './action.ts';

defineProps<{ action: Action }>();
</script>

<template>
  <button type="button" :disabled="action.enabled?.() === false" @click="action.run()">
    <slot>{{ action.title }}</slot>
  </button>
</template>
