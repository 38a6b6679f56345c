<script setup lang="ts">
import { ref } from 'vue';
import type { Listing } from '../../core/api/library.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import { reportError } from '../common/notices.ts';
import { editable, project } from '../project/state.ts';
import { openTemplate } from './keeping.ts';

const { listing } = defineProps<{ listing: Listing }>();
const emit = defineEmits<{ opened: [] }>();

const [voxelMm, surfaces] = [ref(0.5), ref(false)];
const hasBothSizes = new Set(listing.variants.map((name) => /_05mm$/i.test(name))).size > 1;

function open(): void {
  openTemplate(listing.name, voxelMm.value, surfaces.value).catch(reportError);
  emit('opened');
}
</script>

<template>
  <label v-if="listing.files.some(({ role }) => role === 'surface')" class="row">
    <input v-model="surfaces" type="checkbox" />With surfaces
  </label>
  <ChoiceSelect
    v-if="hasBothSizes"
    v-model="voxelMm"
    label="Voxel size"
    :choices="[
      [0.5, '0.5 mm'],
      [0.25, '0.25 mm'],
    ]"
  />
  <button
    type="button"
    class="button primary"
    :disabled="!!listing.problem || (!!project && !editable)"
    @click="open"
  >
    {{ project ? 'Add to the project' : 'Open' }}
  </button>
</template>

<style scoped>
label {
  margin-right: 0.5rem;
}
</style>
