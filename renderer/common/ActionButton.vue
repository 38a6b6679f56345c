<script setup lang="ts">
import type { Component } from 'vue';
import type { Action } from './action.ts';
import IconButton from './IconButton.vue';

defineProps<{ icon: Component; action: Action }>();
</script>

<template>
  <IconButton
    :icon
    :label="action.title"
    :disabled="action.enabled?.() === false"
    @click="action.run()"
  />
</template>
