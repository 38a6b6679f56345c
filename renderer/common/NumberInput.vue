<script setup lang="ts">
const {
  min = -Infinity,
  max = Infinity,
  unit = '',
} = defineProps<{ label: string; unit?: string; min?: number; max?: number }>();
const value = defineModel<number>({ required: true });

const shown = (number: number): string =>
  String(Number(number.toPrecision(Number.isInteger(number) ? 15 : 5)));

/** Takes a decimal comma too. What is no number gives way to the last value. */
function accept(event: Event): void {
  const input = event.target as HTMLInputElement;
  const typed = Number(input.value.replace(',', '.').replace('−', '-').trim() || NaN);
  const next = Number.isFinite(typed) ? Math.max(min, Math.min(max, typed)) : value.value;
  value.value = next;
  input.value = shown(next);
}
</script>

<template>
  <span class="number">
    <input
      :class="{ padded: unit }"
      inputmode="decimal"
      :aria-label="label"
      :value="shown(value)"
      @change="accept"
      @keydown.esc="($event.target as HTMLInputElement).value = shown(value)"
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
