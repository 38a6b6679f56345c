<script setup lang="ts">
import { SCALES } from '../../core/planning/coordinates.ts';
import type { Scales } from '../../core/planning/profiles.ts';

defineProps<{
  label: string;
  rows: { name: string; scales: Scales; title?: string }[];
  text: (mm: number) => string;
}>();
</script>

<template>
  <table :aria-label="label">
    <thead>
      <tr class="muted small">
        <td />
        <th v-for="scale in SCALES" :key="scale" scope="col">{{ scale.toUpperCase() }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, scales, title } in rows" :key="name" :title>
        <th scope="row" class="muted">{{ name }}</th>
        <td v-for="scale in SCALES" :key="scale">{{ text(scales[scale]) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  border-spacing: 0 0.1rem;
  text-align: right;
  user-select: text;
}
th {
  padding: 0;
  font-weight: normal;
}
tbody th {
  line-height: 1.2;
  text-align: left;
  overflow-wrap: anywhere;
}
tbody td {
  width: 3.4rem;
  padding: 0;
}
</style>
