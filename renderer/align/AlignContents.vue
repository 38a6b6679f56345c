<script setup lang="ts">
import { FolderOpen, Info, LibraryBig, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import ActionButton from '../common/ActionButton.vue';
import { templates } from '../project/state.ts';
import { ADD_TEMPLATE, FROM_LIBRARY, REMOVE_TEMPLATE } from './actions.ts';
import { carried, companions, draft, hasPair, imageLayers, mayDropLandmarks } from './draft.ts';
import { folder, scan, setScan, setTemplate, template } from './draft.ts';
import KeptList from './KeptList.vue';
import LayerSelect from '../layers/LayerSelect.vue';

/** A folder that was read again replaces its earlier copy, which kept alignments may still need. */
const isOffered = (each: TemplateLayers): boolean =>
  each === folder.value || each === templates.value.findLast(({ name }) => name === each.name);

const templateChoices = computed(() => [
  ...templates.value.filter(isOffered).flatMap(({ images }) => images),
  ...imageLayers.value.filter(({ id }) => id !== draft.value.scan),
]);
const sideless = computed(() =>
  [scan.value, template.value].find((layer) => layer && !sidesAreKnown(layer.header)),
);

async function change(set: (id: number) => void, id: number): Promise<void> {
  if (await mayDropLandmarks()) set(id);
}
</script>

<template>
  <section class="section" aria-label="Images">
    <div class="field">
      <span>Scan</span>
      <LayerSelect
        label="Scan"
        :layers="imageLayers"
        :model-value="draft.scan"
        @update:model-value="change(setScan, $event)"
      />
    </div>
    <div class="field">
      <div class="row">
        <span class="grow muted">Template</span>
        <ActionButton :icon="LibraryBig" :action="FROM_LIBRARY" />
        <ActionButton :icon="FolderOpen" :action="ADD_TEMPLATE" />
        <ActionButton v-if="folder" :icon="Trash2" :action="REMOVE_TEMPLATE" />
      </div>
      <LayerSelect
        label="Template"
        :layers="templateChoices"
        :model-value="draft.template"
        @update:model-value="change(setTemplate, $event)"
      />
    </div>
    <p v-if="sideless" class="warning small">
      The header of {{ sideless.name }} does not say where left is. No alignment can tell a brain
      from its mirror image.
    </p>
  </section>
  <div class="scrolling">
    <section v-if="hasPair" class="section carried" aria-label="Carried to the scan">
      <div class="heading">
        <h2>Carried to the scan</h2>
        <button
          v-if="companions.length > 1"
          class="link"
          @click="draft.carried = carried.length ? [] : companions.map(({ id }) => id)"
        >
          {{ carried.length ? 'None' : 'All' }}
        </button>
      </div>
      <label v-for="layer in companions.toReversed()" :key="layer.id" class="row">
        <input v-model="draft.carried" type="checkbox" :value="layer.id" />
        <span class="grow ellipsis" :title="layer.name">{{ layer.name }}</span>
        <span
          v-if="layer.kind === 'labels' && layer.notice"
          class="row warning"
          :title="layer.notice"
          ><Info
        /></span>
      </label>
      <p v-if="companions.length === 0" class="muted small">
        There are no label layers. Accepting keeps the transform, which can carry any layer later.
      </p>
    </section>
  </div>
  <KeptList />
</template>

<style scoped>
.field {
  grid-template-columns: minmax(0, 1fr);
  gap: 0.15rem;
}
.field .row {
  gap: 0;
  margin-block: -0.25rem;
}
.carried {
  gap: 0.3rem;
  border-bottom: 0;
}
</style>
