<script setup lang="ts">
import { diceText, type StructureChange } from '../../../core/comparing/structure-changes.ts';
import { singled, singleOut } from './changes.ts';
import ShortList from './ShortList.vue';

defineProps<{ structures: StructureChange[] }>();

const mm3 = (value: number): string => value.toFixed(value < 100 ? 2 : 0);
const signed = (value: number): string =>
  `${['−', '', '+'][Math.sign(value) + 1]}${mm3(Math.abs(value))}`;

function hint({ name, id, beforeMm3, afterMm3 }: StructureChange): string {
  return `${name} (${id}): from ${mm3(beforeMm3)} to ${mm3(afterMm3)} mm³`;
}
</script>

<template>
  <div role="group" aria-label="Structures that differ" class="list">
    <div class="row muted small">
      <span class="grow">Structure</span><span class="dice">Dice</span>
      <span class="change">Δ mm³</span>
    </div>
    <ShortList v-slot="{ entry }" :entries="structures">
      <button
        class="item"
        :title="hint(entry)"
        :aria-pressed="singled === entry.id"
        @click="singled === entry.id ? (singled = null) : singleOut(entry.id)"
      >
        <span class="grow ellipsis">{{ entry.name }}</span>
        <span class="dice">{{ diceText(entry.dice) }}</span>
        <span class="change">{{ signed(entry.changeMm3) }}</span>
      </button>
    </ShortList>
  </div>
</template>

<style scoped>
.list {
  margin: 0 -0.35rem;
}
.list > * {
  padding: 0 0.35rem;
}
.dice,
.change {
  flex: none;
  width: 3rem;
  text-align: right;
}
.change {
  width: 4.2rem;
}
</style>
