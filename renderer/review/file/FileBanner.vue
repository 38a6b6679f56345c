<script setup lang="ts">
import type { ReviewFile } from '../../../core/review-file/about.ts';
import { keepingFails } from '../../api/kept-remarks.ts';
import { ABOUT_FILE, writtenOn } from './about.ts';

defineProps<{ about: ReviewFile }>();
</script>

<template>
  <div class="sent small">
    <p class="row">
      <span class="grow muted"
        >Sent for review on {{ writtenOn(about) }}. Nothing can be edited here: add your remarks,
        then save a reply and send it back.</span
      >
      <button class="link" @click="ABOUT_FILE.run()">About this file</button>
    </p>
    <p v-for="{ id, name, notice } in about.terms" :key="id" class="warning" role="note">
      Terms of {{ name }}: {{ notice }}
    </p>
    <p v-if="keepingFails" class="error" role="alert">
      This browser does not store your remarks. Save a reply before you close or reload the page.
    </p>
  </div>
</template>

<style scoped>
.sent {
  flex: none;
  max-height: 20vh;
  padding: 0.25rem 0.75rem;
  overflow: auto;
  border-bottom: 1px solid var(--line);
  background: var(--raised);
  overflow-wrap: anywhere;
}
</style>
