<script setup lang="ts">
import { computed, ref } from 'vue';
import { offeredWriters } from '../../core/formats/volumes/index.ts';
import type { Layer } from '../../core/project/layer.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';

const props = defineProps<{ layer: Layer; start: string }>();
const emit = defineEmits<{ close: [choice?: { ending: string; allLevels: boolean }] }>();

const writers = offeredWriters(props.layer.kind);
const choices = writers.map(({ ending, title }): [string, string] => [
  ending,
  `${title} (.${ending})`,
]);
const levels = props.layer.kind === 'labels' ? props.layer.table.levels : 1;

const ending = ref((writers.find((each) => each.ending === props.start) ?? writers[0]).ending);
const allLevels = ref(false);
const readers = computed(() => writers.find((each) => each.ending === ending.value)?.note);
</script>

<template>
  <ModalFrame
    :title="`Export ${layer.name}`"
    verb="Choose a file"
    @close="emit('close')"
    @submit="emit('close', { ending, allLevels })"
  >
    <label class="field">
      <span>Format</span><ChoiceSelect v-model="ending" label="Format" :choices />
    </label>
    <p class="muted">{{ readers }}</p>
    <label v-if="levels > 1" class="row">
      <input v-model="allLevels" type="checkbox" />
      <span>All {{ levels }} levels, not only the finest</span>
    </label>
  </ModalFrame>
</template>
