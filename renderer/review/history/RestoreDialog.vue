<script setup lang="ts">
import type { Restoring } from '../../../core/api/history.ts';
import { counted } from '../../../core/wording.ts';
import ModalFrame from '../../common/ModalFrame.vue';
import SummaryList from './SummaryList.vue';

defineProps<{ restoring: Restoring }>();
const emit = defineEmits<{ close: [confirmed?: boolean] }>();
</script>

<template>
  <ModalFrame
    :title="restoring.edit.title"
    verb="Restore"
    @close="emit('close')"
    @submit="emit('close', true)"
  >
    <p v-if="restoring.summary.voxels">
      This changes {{ counted(restoring.summary.voxels, 'voxel') }} of the present.
    </p>
    <SummaryList :summary="restoring.summary" :most="12" />
    <p v-for="text in restoring.warnings" :key="text" class="warning">{{ text }}</p>
    <p class="muted">It is one new step. The history stays whole, and Undo takes it back.</p>
  </ModalFrame>
</template>
