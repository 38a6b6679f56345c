<script setup lang="ts">
import { sizeText, voxelText, type SeriesList } from '../../core/api/dicom.ts';
import { counted } from '../../core/wording.ts';
import SeriesThumbnail from './SeriesThumbnail.vue';

const { series } = defineProps<{ series: SeriesList['series'][number]; disabled: boolean }>();
const chosen = defineModel<string[]>({ required: true });

const VIEWS = ['Coronal', 'Sagittal', 'Axial'];
const facts = [series.modality, sizeText(series), voxelText(series), counted(series.files, 'file')];
</script>

<template>
  <label :class="{ chosen: chosen.includes(series.id) }">
    <input
      v-model="chosen"
      type="checkbox"
      :value="series.id"
      :aria-label="`Series ${series.id}`"
      :disabled="disabled || !!series.problem"
    />
    <span class="pictures">
      <SeriesThumbnail
        v-for="(thumbnail, n) in series.thumbnails"
        :key="n"
        :thumbnail
        :label="`${VIEWS[n]}, by the header`"
      />
    </span>
    <span class="words grow">
      <strong
        ><span class="muted">{{ series.id }}</span> {{ series.description }}</strong
      >
      <span class="muted">{{ facts.filter(Boolean).join(' · ') }}</span>
      <span v-for="warning in series.warnings" :key="warning" class="warning small">{{
        warning
      }}</span>
      <span v-if="series.problem" class="error small">{{ series.problem }}</span>
    </span>
  </label>
</template>

<style scoped>
label {
  display: flex;
  align-items: center;
  gap: 0.8rem;
  padding: 0.35rem 0.6rem;
  border-radius: var(--radius);
  cursor: pointer;
}
label:hover {
  background: var(--hover);
}
label.chosen {
  background: var(--accent-soft);
}
input {
  flex: none;
}
.pictures {
  display: flex;
  gap: 0.2rem;
  width: 16.6rem;
}
.words {
  display: grid;
  gap: 0.1rem;
  overflow-wrap: anywhere;
}
strong {
  font-weight: 600;
}
</style>
