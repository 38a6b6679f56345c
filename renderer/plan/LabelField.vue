<script setup lang="ts">
import { computed, nextTick, useId } from 'vue';
import { depthFirst } from '../../core/labels/hierarchy.ts';
import type { LabelTable } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { distinct } from '../../core/wording.ts';

const props = defineProps<{ label: string; table: LabelTable; modelValue: number | null }>();
const emit = defineEmits<{ 'update:modelValue': [id: number | null] }>();

const list = useId();

const choices = computed(() => {
  const taken = new Set<string>();
  return depthFirst(props.table).map(({ id, name, abbreviation }) => {
    const text = distinct(name, taken);
    taken.add(text);
    return { id, text, abbreviation };
  });
});
const shown = computed(() => choices.value.find(({ id }) => id === props.modelValue)?.text ?? '');

/** A whole name or abbreviation, or a part that only one name has. */
function idOf(typed: string): number {
  const wanted = typed.toLowerCase();
  const tests: ((each: (typeof choices.value)[number]) => boolean)[] = [
    ({ text }) => text === typed,
    ({ text }) => text.toLowerCase() === wanted,
    ({ abbreviation }) => abbreviation.toLowerCase() === wanted,
    ({ text }) => text.toLowerCase().includes(wanted),
  ];
  const found = tests.map((test) => choices.value.filter(test)).find(({ length }) => length > 0);
  if (found?.length === 1) return found[0].id;
  throw new Problem(
    `${found ? 'Several labels are' : 'No label is'} called "${typed}".`,
    'Choose one from the list.',
  );
}

function accept(event: Event): void {
  const input = event.target as HTMLInputElement;
  void nextTick(() => (input.value = shown.value));
  emit('update:modelValue', input.value.trim() ? idOf(input.value.trim()) : null);
}
</script>

<template>
  <span class="row">
    <input
      class="grow"
      :list
      :aria-label="label"
      placeholder="Type a name…"
      :value="shown"
      @focus="($event.target as HTMLInputElement).select()"
      @change="accept"
      @keyup.enter="($event.target as HTMLElement).blur()"
    />
    <datalist :id="list">
      <option
        v-for="{ id, text, abbreviation } in choices"
        :key="id"
        :value="text"
        :label="abbreviation || undefined"
      />
    </datalist>
  </span>
</template>
