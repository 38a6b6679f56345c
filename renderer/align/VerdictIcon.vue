<script setup lang="ts">
import { CircleCheck, CircleDashed, CircleX, TriangleAlert } from '@lucide/vue';
import type { Assessment } from '../../core/transform/registration.ts';

const { verdict = 'unjudged' } = defineProps<{ verdict?: Assessment['verdict'] | 'unjudged' }>();

const LOOKS = {
  good: [CircleCheck, 'var(--accent)'],
  doubtful: [TriangleAlert, 'var(--warning)'],
  failed: [CircleX, 'var(--error)'],
  unjudged: [CircleDashed, 'var(--muted)'],
} as const;
</script>

<template>
  <component :is="LOOKS[verdict][0]" :color="LOOKS[verdict][1]" role="img" :aria-label="verdict" />
</template>
