<script setup lang="ts">
import { gainAndLoss, type Summary } from '../../../core/history/summary.ts';
import { counted } from '../../../core/wording.ts';

defineProps<{ summary: Summary; most: number }>();
</script>

<template>
  <ul>
    <li
      v-for="each in summary.structures.slice(0, most)"
      :key="`${each.layer} ${each.id}`"
      class="row"
    >
      <span class="grow ellipsis" :title="each.name">{{ each.name }}</span>
      <span>{{ gainAndLoss(each) }}</span>
    </li>
    <li v-if="summary.structures.length > most">
      and {{ counted(summary.structures.length - most, 'more structure') }}
    </li>
    <li
      v-for="(text, n) in summary.others.slice(0, most)"
      :key="n"
      class="ellipsis other"
      :title="text"
    >
      {{ text }}
    </li>
    <li v-if="summary.others.length > most">
      and {{ counted(summary.others.length - most, 'more change') }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  padding: 0;
  list-style: none;
}
.other::first-letter {
  text-transform: uppercase;
}
</style>
