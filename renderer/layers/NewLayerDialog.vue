<script setup lang="ts">
import { ref } from 'vue';
import { describeVoxel } from '../../core/geometry/grid.ts';
import { MEBRAINS_STRUCTURES } from '../../core/labels/presets.ts';
import { newLabel, type LabelTable } from '../../core/labels/table.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import { stack, topImage } from '../project/state.ts';

const emit = defineEmits<{
  close: [request?: { like: number; name: string; table: LabelTable }];
}>();

const name = ref('My labels');
const like = ref((topImage.value ?? stack.value[0]).id);
const preset = ref(true);

function create(): void {
  const table = preset.value ? MEBRAINS_STRUCTURES : { levels: 1, labels: [newLabel(1)] };
  emit('close', { like: like.value, name: name.value.trim(), table });
}
</script>

<template>
  <ModalFrame
    title="New label layer"
    verb="Create"
    :disabled="!name.trim()"
    @close="emit('close')"
    @submit="create"
  >
    <label class="field"><span>Name</span><input v-model="name" /></label>
    <label class="field">
      <span>Grid of</span>
      <select v-model="like">
        <option v-for="layer in stack" :key="layer.id" :value="layer.id">
          {{ layer.name }} ({{ describeVoxel(layer.grid) }})
        </option>
      </select>
    </label>
    <div class="field">
      <span>Start with</span>
      <ChoiceButtons
        v-model="preset"
        label="Start with"
        :choices="[
          [true, 'MEBRAINS structures'],
          [false, 'One label'],
        ]"
      />
    </div>
    <p v-if="preset" class="muted">
      {{ MEBRAINS_STRUCTURES.labels.map((label) => label.name).join(', ') }}.
    </p>
  </ModalFrame>
</template>
