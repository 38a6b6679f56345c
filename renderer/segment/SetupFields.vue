<script setup lang="ts">
import { FolderOpen, LibraryBig } from '@lucide/vue';
import { computed } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import type { SegmentSetup } from '../../core/segmenting/record.ts';
import ActionButton from '../common/ActionButton.vue';
import type { Value } from '../curate/form.ts';
import LayerSelect from '../layers/LayerSelect.vue';
import { ADD_TEMPLATE, FROM_LIBRARY } from './actions.ts';
import { rawScans, templatesFor } from './choices.ts';
import ParameterFields from './ParameterFields.vue';
import { running } from './running.ts';
import { chooseScan, fields, form, setup } from './state.ts';

const parameters = computed({
  get: () => setup.value.parameters as Record<string, Value | undefined>,
  set: (values) => (form.changed.parameters = values as SegmentSetup['parameters']),
});
const isPlain = ({ name }: Field): boolean => name === 'surfaces';
</script>

<template>
  <fieldset :disabled="running">
    <div class="field">
      <span>T1</span>
      <LayerSelect
        label="T1"
        :layers="rawScans"
        :model-value="setup.scan"
        @update:model-value="chooseScan"
      />
    </div>
    <div class="field">
      <span>T2</span>
      <LayerSelect
        label="T2"
        none="None"
        :layers="rawScans.filter(({ id }) => id !== setup.scan)"
        :model-value="setup.t2"
        @update:model-value="form.changed.t2 = $event"
      />
    </div>
    <div class="field">
      <span>Template</span>
      <div class="row template">
        <LayerSelect
          class="grow"
          label="Template"
          :layers="templatesFor(setup.scan)"
          :model-value="setup.template"
          @update:model-value="form.changed.template = $event"
        />
        <ActionButton :icon="LibraryBig" :action="FROM_LIBRARY" />
        <ActionButton :icon="FolderOpen" :action="ADD_TEMPLATE" />
      </div>
    </div>
    <ParameterFields v-model="parameters" :fields="fields.filter(isPlain)" />
    <details>
      <summary>More</summary>
      <ParameterFields v-model="parameters" :fields="fields.filter((each) => !isPlain(each))" />
    </details>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.35rem;
  min-width: 0;
  padding: 0;
  border: 0;
  opacity: 1;
}
fieldset > .field {
  grid-template-columns: 4.3rem minmax(0, 1fr);
}
details :deep(.field) {
  grid-template-columns: 6.6rem minmax(0, 1fr);
}
.template {
  gap: 0;
}
</style>
