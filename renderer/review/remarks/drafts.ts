import { useEventListener } from '@vueuse/core';
import { computed, nextTick, watch } from 'vue';
import { z } from 'zod';
import { placeSchema, subjectSchema } from '../../../core/review/remark.ts';
import { isDesktop, reviewFile } from '../../api/call.ts';
import { project, view } from '../../project/state.ts';
import { kept } from './keeping.ts';

const draftsSchema = z.object({
  /** A new thread, with where its author was while writing it. */
  thread: z
    .object({ text: z.string(), place: placeSchema, subject: subjectSchema.nullable() })
    .nullable(),
  /** By thread. */
  answers: z.array(z.tuple([z.string(), z.string()])),
});
export type Drafts = z.infer<typeof draftsSchema>;

const NONE: Drafts = { thread: null, answers: [] };

const home = computed(() => reviewFile?.identity ?? project.value?.path ?? project.value?.name);

/** Text that is typed and not yet posted. It outlasts its panel, its project and the page. */
export const drafts = kept(() => `earbar.drafts.${home.value}`, draftsSchema, NONE);

export const hasDrafts = computed(() => !!drafts.value.thread || drafts.value.answers.length > 0);

export const answerDraft = (thread: string): string =>
  drafts.value.answers.find(([id]) => id === thread)?.[1] ?? '';

export function keepAnswer(thread: string, text: string): void {
  const others = drafts.value.answers.filter(([id]) => id !== thread);
  drafts.value = { ...drafts.value, answers: text ? [...others, [thread, text]] : others };
}

export function keepThread(thread: Drafts['thread']): void {
  drafts.value = { ...drafts.value, thread };
}

// A project that keeps its view under another name has been saved elsewhere.
watch(
  home,
  async () => {
    const [carried, before] = [drafts.value, view.value];
    await nextTick();
    if (view.value === before && !hasDrafts.value) drafts.value = carried;
  },
  { flush: 'sync' },
);

// The next server has another port, and so the next page another storage.
useEventListener('beforeunload', (event) => {
  if (hasDrafts.value && !isDesktop && !reviewFile) event.preventDefault();
});
