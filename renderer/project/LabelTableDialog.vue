<script setup lang="ts">
import { computed, ref } from 'vue';
import { TABLE_FORMAT_NAMES, type TableFormat } from '../../core/formats/tables/entries.ts';
import { TABLE_FORMATS, writeLabelTable } from '../../core/formats/tables/write.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';

const props = defineProps<{ layer: LabelLayer; start: TableFormat }>();
const emit = defineEmits<{ close: [format?: TableFormat] }>();

const CHOICES = TABLE_FORMAT_NAMES.map((name): [TableFormat, string] => [
  name,
  TABLE_FORMATS[name].title,
]);

const format = ref(props.start);
const file = computed(() => writeLabelTable(props.layer.table, format.value));
</script>

<template>
  <ModalFrame
    :title="`Export the table of ${layer.name}`"
    verb="Choose a file"
    @close="emit('close')"
    @submit="emit('close', format)"
  >
    <label class="field">
      <span>Format</span><ChoiceSelect v-model="format" label="Format" :choices="CHOICES" />
    </label>
    <pre aria-label="First lines">{{ file.text.split('\n', 6).join('\n') }}</pre>
    <p v-for="text in file.warnings" :key="text" class="warning">{{ text }}</p>
    <p v-if="file.warnings.length === 0" class="muted">It holds all that the table has.</p>
  </ModalFrame>
</template>

<style scoped>
pre {
  height: calc(6lh + 1rem);
  margin: 0;
  padding: 0.5rem;
  overflow: hidden;
  border-radius: 4px;
  background: #0005;
  font-size: 0.85rem;
  text-overflow: ellipsis;
}
p {
  overflow-wrap: anywhere;
}
</style>
