<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { keyOf } from '../../../core/review/remark.ts';
import { rounded } from '../../../core/wording.ts';
import ChoiceSelect from '../../common/ChoiceSelect.vue';
import { confirmAction } from '../../common/dialogs.ts';
import { cursorMm } from '../../viewer/navigation.ts';
import { structureAt } from '../../viewer/probe.ts';
import { addRemark } from './adding.ts';
import CommentField from './CommentField.vue';
import { drafts, keepThread } from './drafts.ts';
import { chosen, focused, structureEntry } from './state.ts';
import { placeNow } from './visiting.ts';

const PLACE_ALONE = '';

const begun = drafts.value.thread;
const text = ref(begun?.text ?? '');
const picked = ref(begun && (begun.subject ? keyOf(begun.subject) : PLACE_ALONE));

/** The likeliest first: the active label only if the cursor is in it. */
const candidates = computed(() => {
  const there = structureAt(cursorMm.value);
  const around = (there?.line ?? [])
    .toReversed()
    .flatMap(({ id }) => structureEntry(id, there?.layer.id) ?? []);
  const active = focused.value;
  const isMeant =
    active?.subject.kind === 'trajectory' || around.some(({ key }) => key === active?.key);
  const others = around.filter(({ key }) => key !== active?.key);
  return active && isMeant
    ? [active, ...others, null]
    : [...others, null, ...(active ? [active] : [])];
});
const choices = computed(() =>
  candidates.value.map((each): [string, string] => [
    each?.key ?? PLACE_ALONE,
    each?.subject.name ?? 'This place alone',
  ]),
);
const about = computed(() => {
  const at = choices.value.findIndex(([key]) => key === picked.value);
  return candidates.value[Math.max(0, at)];
});
const pinning = computed(() => ({ place: placeNow.value, subject: about.value?.subject ?? null }));

watch([text, pinning], () => {
  // The view of a thread that has been chosen since is not this one's.
  if (chosen.value === 'new')
    keepThread(text.value ? { ...pinning.value, text: text.value } : null);
});

async function post(typed: string): Promise<void> {
  const body = { kind: 'thread' as const, text: typed, ...pinning.value };
  const id = await addRemark(() => body);
  if (!id) return;
  chosen.value = { id };
  keepThread(null);
}

async function discard(): Promise<void> {
  const question = ['Discard this comment?', 'It has not been posted.', 'Discard'] as const;
  if (text.value.trim() && !(await confirmAction(...question))) return;
  chosen.value = null;
  keepThread(null);
}
</script>

<template>
  <section class="section" aria-label="New thread">
    <div class="heading"><h2>New thread</h2></div>
    <p class="muted small">
      Pinned to this view, at the cursor: {{ cursorMm.map((mm) => rounded(mm, 2)).join(', ') }} mm
      RAS.
    </p>
    <div class="row">
      <span class="muted">About</span>
      <ChoiceSelect
        class="grow"
        label="About"
        :choices
        :model-value="about?.key ?? PLACE_ALONE"
        @update:model-value="picked = $event"
      />
    </div>
    <CommentField v-model="text" label="Comment" :post>
      <button class="button" @click="discard">Cancel</button>
    </CommentField>
  </section>
</template>
