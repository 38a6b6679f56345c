<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import type { LabelLayer } from '../../../core/project/layer.ts';
import { approvalWarnings } from '../../../core/release/approvals.ts';
import { detailsSchema, statedTemplate, type Details } from '../../../core/release/details.ts';
import { stemsFor } from '../../../core/release/naming.ts';
import ModalFrame from '../../common/ModalFrame.vue';
import { labelLayer, labelLayers, view } from '../../project/state.ts';
import { censusOfLayer } from '../../project/voxels.ts';
import { remarks } from '../remarks/state.ts';

const emit = defineEmits<{ close: [wish?: { chosen: LabelLayer[]; details: Details }] }>();

const FIELDS = [
  ['name', 'Name', 'Of the atlas'],
  ['version', 'Version', 'Such as 1.0'],
  ['template', 'Template', 'The space that the labels lie in'],
  ['templateUrl', 'Its address', 'Where the template is published'],
  ['authors', 'Authors', 'With semicolons between them'],
  ['licence', 'Licence', 'Such as CC-BY-4.0'],
] as const;

const layer = labelLayer.value;
const last =
  view.value.release ??
  detailsSchema.parse({ template: layer && statedTemplate(layer).slice(0, 100) });
const form = reactive({ ...last, authors: last.authors.join('; ') });
const ids = ref(layer ? [layer.id] : []);

const chosen = computed(() => labelLayers.value.filter(({ id }) => ids.value.includes(id)));
const details = computed(() => {
  const authors = form.authors.split(';').filter((author) => author.trim());
  return detailsSchema.parse({ ...form, authors });
});
const warnings = computed(() =>
  chosen.value.flatMap((each) => approvalWarnings(remarks.value, each, () => censusOfLayer(each))),
);
const example = computed(() => {
  const names = chosen.value.map(({ name }) => name);
  const [stem] = stemsFor(details.value, names);
  const levels = chosen.value[0]?.table.levels;
  return stem && details.value.name && `${stem}${levels > 1 ? '_scale-1' : ''}_dseg.nii.gz`;
});
</script>

<template>
  <ModalFrame
    title="Release the atlas"
    verb="Choose a folder"
    :disabled="!example"
    @close="emit('close')"
    @submit="emit('close', { chosen, details })"
  >
    <p class="muted">
      Writes a BIDS folder with label volumes, tables, meshes, a volume report, methods and
      checksums.
    </p>
    <label v-for="[key, label, placeholder] in FIELDS" :key class="field">
      <span>{{ label }}</span>
      <input v-model="form[key]" :placeholder maxlength="500" />
    </label>
    <div class="field layers" role="group" aria-label="Layers">
      <span>Layers</span>
      <div>
        <label v-for="{ id, name } in labelLayers" :key="id" class="row">
          <input v-model="ids" type="checkbox" :value="id" />
          <span class="ellipsis" :title="name">{{ name }}</span>
        </label>
      </div>
    </div>
    <p v-for="text in warnings" :key="text" class="warning small">{{ text }}</p>
    <p class="muted small example">{{ example || 'Give it a name and at least one layer.' }}</p>
  </ModalFrame>
</template>

<style scoped>
.layers {
  align-items: start;
}
.layers > div {
  display: grid;
  gap: 0.3rem;
  max-height: 7rem;
  overflow: hidden auto;
}
.example {
  overflow-wrap: anywhere;
}
</style>
