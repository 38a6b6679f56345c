<script setup lang="ts">
import { reactive } from 'vue';
import type { Layer } from '../../core/project/layer.ts';
import type { EditChoice } from '../../core/segmenting/record.ts';
import { titleOf, type Made } from '../../core/segmenting/stages.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';

const { edited } = defineProps<{ edited: Made<Layer>[] }>();
const emit = defineEmits<{ close: [edits?: Record<string, EditChoice>] }>();

const CHOICES: [EditChoice, string][] = [
  ['carry', 'Carry over'],
  ['keep', 'Keep whole'],
  ['discard', 'Discard'],
];
const MEANINGS = {
  carry: 'It is made again, and the voxels that you changed keep what you gave them.',
  keep: 'Every voxel stays as it is now, though what it rests on has changed.',
  discard: 'It is made again without your edits. Undo brings them back.',
};

const edits = reactive<Record<string, EditChoice>>(
  Object.fromEntries(edited.map(({ id }) => [id, 'carry'])),
);
</script>

<template>
  <ModalFrame
    title="Your edits are in what runs again"
    verb="Run"
    @close="emit('close')"
    @submit="emit('close', { ...edits })"
  >
    <div v-for="{ id, name, segment } in edited" :key="id" class="edited">
      <div class="row">
        <h3 class="grow ellipsis" :title="name">{{ titleOf(segment) }}</h3>
        <ChoiceButtons v-model="edits[id]" :label="titleOf(segment)" :choices="CHOICES" />
      </div>
      <p class="small" :class="edits[id] === 'discard' ? 'warning' : 'muted'">
        {{ MEANINGS[edits[id]] }}
      </p>
    </div>
  </ModalFrame>
</template>

<style scoped>
.edited {
  display: grid;
  gap: 0.3rem;
}
</style>
