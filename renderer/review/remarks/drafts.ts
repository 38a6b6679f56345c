import { useEventListener } from '@vueuse/core';
import { computed } from 'vue';
import { z } from 'zod';
import { placeSchema, subjectSchema } from '../../../core/review/remark.ts';
import { isDesktop, reviewFile } from '../../api/call.ts';
import { project } from '../../project/state.ts';
import { kept } from './keeping.ts';
import { threads } from './state.ts';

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

/** Text that is typed and not yet posted. It outlasts its panel, its project and the page. */
export const drafts = kept(() => `earbar.drafts.${project.value?.identity}`, draftsSchema, NONE);

export const hasDrafts = computed(
  () => !!drafts.value.thread || threads.value.some(({ start }) => answerDraft(start.id)),
);

export const answerDraft = (thread: string): string =>
  drafts.value.answers.find(([id]) => id === thread)?.[1] ?? '';

export function keepAnswer(thread: string, text: string): void {
  const others = drafts.value.answers.filter(([id]) => id !== thread);
  drafts.value = { ...drafts.value, answers: text ? [...others, [thread, text]] : others };
}

export function keepThread(thread: Drafts['thread']): void {
  drafts.value = { ...drafts.value, thread };
}

// The next server has another port, and so the next page another storage.
useEventListener('beforeunload', (event) => {
  if (hasDrafts.value && !isDesktop && !reviewFile) event.preventDefault();
});
