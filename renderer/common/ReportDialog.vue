<script setup lang="ts">
import type { Report } from '../../core/api/operation.ts';
import ModalFrame from './ModalFrame.vue';
import ReportTable from './ReportTable.vue';
import { exportTable } from './tables.ts';

defineProps<{ title: string; report: Report; exportable?: boolean }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <ModalFrame :title :wide="!!report.table" @close="emit('close')">
    <p v-for="line in report.lines" :key="line">{{ line }}</p>
    <p v-for="warning in report.warnings" :key="warning" class="warning">{{ warning }}</p>
    <p v-if="exportable && report.table">
      <button type="button" class="link" @click="exportTable(title, report.table)">
        Export CSV…
      </button>
    </p>
    <ReportTable v-if="report.table" :table="report.table" />
  </ModalFrame>
</template>
