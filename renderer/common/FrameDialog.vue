<script setup lang="ts">
import { ref } from 'vue';
import { FRAMES, type Frame } from '../../core/geometry/frames.ts';
import ChoiceButtons from './ChoiceButtons.vue';
import ModalFrame from './ModalFrame.vue';

defineProps<{ name: string }>();
const emit = defineEmits<{ close: [frame?: Frame] }>();

const MEANINGS = {
  RAS: "x grows to the animal's right and y forwards, as in NIfTI, FSL and FreeSurfer.",
  LPS: "x grows to the animal's left and y backwards, as in ANTs and DICOM. AFNI calls it RAI.",
};

const frame = ref<Frame>('RAS');
</script>

<template>
  <ModalFrame
    :title="`${name} names no frame`"
    verb="Read the points"
    @close="emit('close')"
    @submit="emit('close', frame)"
  >
    <div class="field">
      <span>Frame</span>
      <ChoiceButtons v-model="frame" label="Frame" :choices="FRAMES.map((each) => [each, each])" />
    </div>
    <p class="muted">{{ MEANINGS[frame] }}</p>
  </ModalFrame>
</template>
