<script setup lang="ts">
import { isNumeric, type Report } from '../../core/api/operation.ts';

defineProps<{ table: NonNullable<Report['table']> }>();
</script>

<template>
  <table>
    <thead>
      <tr>
        <th
          v-for="(column, c) in table.columns"
          :key="c"
          :class="{ number: isNumeric(table.rows[0]?.[c]) }"
        >
          {{ column }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, r) in table.rows" :key="r">
        <td v-for="(cell, c) in row" :key="c" :class="{ number: isNumeric(cell) }">{{ cell }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 0.9rem;
  user-select: text;
}
th {
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}
th,
td {
  padding: 0.2rem 0.35rem;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: top;
}
td {
  overflow-wrap: anywhere;
}
.number {
  text-align: right;
  white-space: nowrap;
}
</style>
