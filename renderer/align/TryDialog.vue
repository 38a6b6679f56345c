<script setup lang="ts">
import { ref } from 'vue';
import { presetsFor } from '../../core/transform/presets.ts';
import { counted } from '../../core/wording.ts';
import ModalFrame from '../common/ModalFrame.vue';
import { scan, template } from './draft.ts';
import type { Attempt } from './running.ts';

const emit = defineEmits<{ close: [attempts?: Attempt[]] }>();

const presets = (
  scan.value && template.value ? presetsFor(scan.value.grid, template.value.grid) : []
).map(({ name, ...rest }) => ({
  title: name === 'mi' ? 'MI' : name[0].toUpperCase() + name.slice(1),
  ...rest,
}));
const wanted = ref(presets.map(({ title }) => title));
</script>

<template>
  <ModalFrame
    title="Try several settings"
    :verb="`Run ${counted(wanted.length, 'setting')}`"
    :disabled="wanted.length === 0"
    @close="emit('close')"
    @submit="
      emit(
        'close',
        presets.filter(({ title }) => wanted.includes(title)),
      )
    "
  >
    <label v-for="{ title, summary } in presets" :key="title" class="row">
      <input v-model="wanted" type="checkbox" :value="title" />
      <span class="name">{{ title }}</span>
      <span class="grow muted">{{ summary }}</span>
    </label>
    <p class="muted small">
      All use the present masks, channels and start. Every run joins the ranking, so settings of
      your own can be added one by one.
    </p>
  </ModalFrame>
</template>

<style scoped>
.name {
  width: 4rem;
}
</style>
