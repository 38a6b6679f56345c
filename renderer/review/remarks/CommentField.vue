<script setup lang="ts">
import { computed, ref } from 'vue';
import { MOST_LETTERS } from '../../../core/review/remark.ts';

const { post } = defineProps<{ label: string; post: (text: string) => Promise<void> }>();
const text = defineModel<string>({ required: true });

const posting = ref(false);
/** A longer text is not cut off, which would lose its end unseen. */
const excess = computed(() => text.value.trim().length - MOST_LETTERS.text);
const canPost = computed(() => !posting.value && !!text.value.trim() && excess.value <= 0);

async function submit(): Promise<void> {
  if (!canPost.value) return;
  posting.value = true;
  await post(text.value.trim()).finally(() => (posting.value = false));
  document.getElementById('comment')?.blur();
}
</script>

<template>
  <textarea
    id="comment"
    v-model="text"
    rows="3"
    :readonly="posting"
    :aria-label="label"
    :placeholder="`${label}…`"
    @keydown.ctrl.enter.prevent="submit"
    @keydown.meta.enter.prevent="submit"
  />
  <p v-if="excess > 0" class="error small">
    A comment holds {{ MOST_LETTERS.text }} letters, and this has {{ excess }} more.
  </p>
  <div class="row">
    <button class="button primary" title="Ctrl+Enter" :disabled="!canPost" @click="submit">
      Post
    </button>
    <slot />
  </div>
</template>

<style scoped>
textarea {
  min-height: 4.8rem;
  max-height: 16rem;
  padding: 0.35rem 0.5rem;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sunken);
  color: inherit;
  font: inherit;
  resize: none;
  field-sizing: content;
}
</style>
