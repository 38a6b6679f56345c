<script setup lang="ts">
import { ref } from 'vue';
import { messageOf } from '../../../core/problem.ts';
import { call } from '../../api/call.ts';
import ModalFrame from '../../common/ModalFrame.vue';
import { project } from '../../project/state.ts';
import { refreshTimeline, versionAt } from './timeline.ts';

const { revision } = defineProps<{ revision: number }>();
const emit = defineEmits<{ close: [] }>();

const known = versionAt(revision)?.name;
const [name, fault] = [ref(known ?? ''), ref('')];

async function store(given: string | null): Promise<void> {
  try {
    await call('nameVersion', { project: project.value?.id ?? '', revision, name: given });
    await refreshTimeline();
    emit('close');
  } catch (error) {
    fault.value = messageOf(error).replace(/^.*?\.earbar: /i, '');
  }
}
</script>

<template>
  <ModalFrame
    :title="`${known ? 'Rename' : 'Name'} the version at step ${revision}`"
    :verb="known ? 'Rename' : 'Name it'"
    :disabled="!name.trim()"
    @close="emit('close')"
    @submit="store(name)"
  >
    <label class="field"><span>Name</span><input v-model="name" maxlength="100" /></label>
    <p v-if="fault" class="error" role="alert">{{ fault }}</p>
    <p v-if="known">
      <button type="button" class="link" @click="store(null)">Take the name away</button>
    </p>
  </ModalFrame>
</template>
