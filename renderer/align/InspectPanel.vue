<script setup lang="ts">
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ImageSettings from '../layers/ImageSettings.vue';
import { companions, scan, template } from './draft.ts';
import { adjusted, amounts, mode, MODES, outlined, type Mode } from './inspecting.ts';
import LayerSelect from '../layers/LayerSelect.vue';

const modes = (Object.keys(MODES) as Mode[]).map((name): [Mode, string] => [name, name]);
const atlases = computed(() =>
  companions.value.filter(({ kind }) => kind === 'labels').toReversed(),
);
const image = computed(() => (adjusted.value === 'scan' ? scan : template).value);
</script>

<template>
  <section class="section" aria-label="Inspect">
    <div class="heading"><h2>Inspect</h2></div>
    <ChoiceButtons v-model="mode" class="small" label="Inspect by" :choices="modes" />
    <label class="field">
      <span>{{ MODES[mode] }}</span>
      <input v-model.number="amounts[mode]" type="range" max="1" step="0.05" />
    </label>
    <div v-if="atlases.length" class="field">
      <span>Outlines</span>
      <LayerSelect v-model="outlined" label="Outlines" none="None" :layers="atlases" />
    </div>
    <details>
      <summary>Contrast</summary>
      <ChoiceButtons
        v-model="adjusted"
        label="Contrast of"
        :choices="[
          ['scan', 'Scan'],
          ['template', 'Template'],
        ]"
      />
      <ImageSettings v-if="image" :layer="image" />
    </details>
  </section>
</template>
