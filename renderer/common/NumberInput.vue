<script setup lang="ts">
import { nextTick, ref } from 'vue';
import { notify } from './notices.ts';
import { numberIn } from './numbers.ts';

/** A strict one says why it refuses a value, where another takes the nearest that it can. */
const {
  label,
  min = -Infinity,
  max = Infinity,
  unit = '',
  strict,
} = defineProps<{ label: string; unit?: string; min?: number; max?: number; strict?: boolean }>();
const value = defineModel<number>({ required: true });

/** What is being typed, which a value that arrives meanwhile must not overwrite. */
const draft = ref<string | null>(null);

const shown = (number: number): string =>
  String(Number(number.toPrecision(Number.isInteger(number) ? 15 : 5)));

/** What is no number gives way to the last value. */
function accept(event: Event): void {
  const input = event.target as HTMLInputElement;
  const typed = numberIn(input.value);
  const next = Number.isFinite(typed) ? Math.max(min, Math.min(max, typed)) : value.value;
  if (!strict || next === typed) value.value = next;
  else
    notify(
      'error',
      `${label} cannot be "${input.value}". Type a number${Number.isFinite(min + max) ? ` from ${min} to ${max}` : ''}.`,
    );
  // The owner may refuse it, or take another.
  draft.value = null;
  void nextTick(() => (input.value = draft.value ?? shown(value.value)));
}
</script>

<template>
  <span class="number">
    <input
      :class="{ padded: unit }"
      inputmode="decimal"
      :aria-label="label"
      :value="draft ?? shown(value)"
      @input="draft = ($event.target as HTMLInputElement).value"
      @blur="draft = null"
      @change="accept"
      @keydown.esc="draft = null"
      @keyup.enter="($event.target as HTMLElement).blur()"
    />
    <span v-if="unit" class="muted">{{ unit }}</span>
  </span>
</template>

<style scoped>
.number {
  position: relative;
  display: block;
  min-width: 0;
}
input {
  width: 100%;
}
.padded {
  padding-right: 2.2rem;
}
.muted {
  position: absolute;
  top: 50%;
  right: 0.5rem;
  translate: 0 -50%;
  pointer-events: none;
}
</style>
