<script setup lang="ts">
import type { Report } from '../../core/api/operation.ts';
import ModalFrame from './ModalFrame.vue';
import ReportTable from './ReportTable.vue';

defineProps<{ title: string; report: Report }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <ModalFrame :title :wide="!!report.table" @close="emit('close')">
    <p v-for="line in report.lines" :key="line">{{ line }}</p>
    <p v-for="warning in report.warnings" :key="warning" class="warning">{{ warning }}</p>
    <ReportTable v-if="report.table" :table="report.table" />
  </ModalFrame>
</template>
