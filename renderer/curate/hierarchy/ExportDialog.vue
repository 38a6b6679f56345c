<script setup lang="ts">
import { ref } from 'vue';
import type { LabelLayer } from '../../../core/project/layer.ts';
import { stemOf } from '../../../core/project/naming.ts';
import ModalFrame from '../../common/ModalFrame.vue';

const { layer } = defineProps<{ layer: LabelLayer }>();
const emit = defineEmits<{ close: [naming?: { name: string; renumber: boolean }] }>();

const name = ref(stemOf(layer.fileName));
const renumber = ref(false);
</script>

<template>
  <ModalFrame
    title="Export in CHARM's layout"
    verb="Choose a folder"
    :disabled="!name.trim()"
    @close="emit('close')"
    @submit="emit('close', { name: name.trim(), renumber })"
  >
    <p class="muted">
      Writes one volume with all levels, a volume for each level, and the key tables.
    </p>
    <label class="field"><span>Name</span><input v-model="name" /></label>
    <label class="row">
      <input v-model="renumber" type="checkbox" />Number from 1, each group followed by its parts
    </label>
  </ModalFrame>
</template>
