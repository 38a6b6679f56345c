<script setup lang="ts">
import type { Component } from 'vue';
import { isOffered, type Action } from './action.ts';
import IconButton from './IconButton.vue';

defineProps<{ icon: Component; action: Action }>();
</script>

<template>
  <IconButton
    v-if="isOffered(action)"
    :icon
    :label="action.title"
    :disabled="action.enabled?.() === false"
    @click="action.run()"
  />
</template>
