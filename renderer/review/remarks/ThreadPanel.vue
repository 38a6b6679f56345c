<script setup lang="ts">
import { LocateFixed, X } from '@lucide/vue';
import type { Thread } from '../../../core/review/threads.ts';
import IconButton from '../../common/IconButton.vue';
import TextButton from '../../common/TextButton.vue';
import { RESOLVE } from './actions.ts';
import { addRemark } from './adding.ts';
import CommentField from './CommentField.vue';
import { answerDraft, keepAnswer } from './drafts.ts';
import { whenOf, whoOf } from './looks.ts';
import { chosen, nameOf, refusal } from './state.ts';
import { visitThread } from './visiting.ts';

const { thread } = defineProps<{ thread: Thread }>();

async function post(text: string): Promise<void> {
  const { id } = thread.start;
  if (await addRemark(() => ({ kind: 'answer', thread: id, text }))) keepAnswer(id, '');
}
</script>

<template>
  <section class="section" aria-label="Thread">
    <div class="heading">
      <h2>Thread {{ thread.number }}</h2>
      <IconButton :icon="LocateFixed" label="Return to its view" @click="visitThread(thread)" />
      <IconButton :icon="X" label="Put the thread away" @click="chosen = null" />
    </div>
    <p v-if="thread.start.subject" class="muted small text">
      About {{ nameOf(thread.start.subject) }}
    </p>
    <article v-for="comment in [thread.start, ...thread.answers]" :key="comment.id">
      <p class="row">
        <bdi class="grow ellipsis">{{ whoOf(comment) }}</bdi>
        <time class="muted small" :title="`Made at step ${comment.revision}`">{{
          whenOf(comment)
        }}</time>
      </p>
      <p class="text" dir="auto">{{ comment.text }}</p>
    </article>
    <p v-if="thread.resolved" class="muted small text">
      Resolved by <bdi>{{ whoOf(thread.resolved) }}</bdi>, {{ whenOf(thread.resolved) }}
    </p>
    <CommentField
      v-if="!refusal"
      label="Answer"
      :post
      :model-value="answerDraft(thread.start.id)"
      @update:model-value="keepAnswer(thread.start.id, $event)"
    >
      <TextButton class="button" :action="RESOLVE">{{
        thread.resolved ? 'Reopen' : 'Resolve'
      }}</TextButton>
    </CommentField>
  </section>
</template>

<style scoped>
.row bdi {
  font-weight: 600;
}
.text {
  overflow: hidden;
  overflow-wrap: anywhere;
  user-select: text;
}
article .text {
  white-space: pre-wrap;
}
</style>
