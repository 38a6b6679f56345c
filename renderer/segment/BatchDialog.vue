<script setup lang="ts">
import { computed, reactive } from 'vue';
import type { Listing } from '../../core/api/library.ts';
import type { Purpose } from '../../core/api/purposes.ts';
import { listed } from '../../core/wording.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';
import { operations } from '../project/state.ts';
import type { BatchForm } from './batch.ts';
import ParameterFields from './ParameterFields.vue';

const props = defineProps<{ initial: BatchForm; library: Listing[] }>();
/** With a purpose, files are to be chosen and the form shown again. */
const emit = defineEmits<{ close: [answer?: { form: BatchForm; choose?: Purpose }] }>();

const form = reactive({ ...props.initial });
const nameOf = (path: string): string => path.replace(/.*[\\/](?=.)/, '');
const WORK: [BatchForm['operation'], string][] = [
  ['segment', 'Segment: tissues, thickness and regions'],
  ['align', 'Align: the mask and the atlases'],
];

const templates = computed(() => {
  const names = new Set([form.template, ...props.library.map(({ name }) => name)]);
  return [...names].map((name): [string, string] => [name, nameOf(name) || 'None yet']);
});
const fields = computed(() =>
  (operations.value.find(({ id }) => id === form.operation)?.fields ?? []).filter(
    ({ type }) => type !== 'point',
  ),
);
const values = computed({
  get: () => ({
    ...Object.fromEntries(fields.value.map(({ name, fallback }) => [name, fallback])),
    ...form.parameters[form.operation],
  }),
  set: (own) => (form.parameters = { ...form.parameters, [form.operation]: own }),
});
const close = (choose?: Purpose): void => emit('close', { form, choose });
</script>

<template>
  <ModalFrame
    title="Many animals"
    verb="Run"
    :disabled="form.scans.length === 0 || !form.template || !form.folder"
    @close="emit('close')"
    @submit="close()"
  >
    <p class="muted">
      Writes BIDS derivatives, a group table and a page that puts outliers first. Scans that the
      folder has done are skipped. The project is not changed.
    </p>
    <div class="dialog-fields">
      <div class="field">
        <span>Work</span>
        <ChoiceSelect v-model="form.operation" label="Work" :choices="WORK" />
      </div>
      <div class="field">
        <span>Scans</span>
        <div class="row">
          <span class="grow ellipsis" :title="form.scans.join('\n')">
            {{ listed(form.scans.map(nameOf), 1) || 'None yet' }}
          </span>
          <button
            type="button"
            class="button"
            title="Scans, or a list of them"
            @click="close('batchScans')"
          >
            Files…
          </button>
          <button type="button" class="button" @click="close('bids')">BIDS…</button>
        </div>
      </div>
      <div class="field">
        <span>Template</span>
        <div class="row">
          <ChoiceSelect
            v-model="form.template"
            class="grow"
            label="Template"
            :choices="templates"
          />
          <button type="button" class="button" @click="close('template')">Folder…</button>
        </div>
      </div>
      <div class="field">
        <span>Results</span>
        <div class="row">
          <span class="grow ellipsis" :title="form.folder">{{
            nameOf(form.folder) || 'None yet'
          }}</span>
          <button type="button" class="button" @click="close('derivatives')">Choose…</button>
        </div>
      </div>
      <details>
        <summary>Settings</summary>
        <div class="dialog-fields"><ParameterFields v-model="values" :fields /></div>
      </details>
    </div>
  </ModalFrame>
</template>
