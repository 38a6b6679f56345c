<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import IconButton from '../common/IconButton.vue';
import { draft, folder, imageLayers, labelLayers } from './draft.ts';
import LayerSelect from '../layers/LayerSelect.vue';

const LENGTHS = [
  ['finest', 'Finest level', 'The voxel size of the last level.'],
  ['smoothing', 'Smoothing', 'The sigma that smooths each step of the warp. More is stiffer.'],
  ['window', 'Window', "The width of the local correlation's window."],
] as const;
const [LEAST_MM, MOST_MM] = [0.1, 50];

const ownLayers = computed(() => [
  ...(folder.value?.images ?? []),
  ...(folder.value?.companions ?? []),
]);
const withOwn = (kind: string, others: typeof ownLayers.value): typeof others => [
  ...ownLayers.value.filter((layer) => layer.kind === kind),
  ...others,
];

/** What is no length leaves the choice to the engine. */
function setLength(key: (typeof LENGTHS)[number][0], event: Event): void {
  const input = event.target as HTMLInputElement;
  const typed = parseFloat(input.value.replace(',', '.'));
  const mm = typed > 0 ? Math.max(LEAST_MM, Math.min(MOST_MM, typed)) : undefined;
  draft.value.settings[key] = mm;
  input.value = mm ? `${mm} mm` : '';
}
</script>

<template>
  <section class="section" aria-label="Method">
    <div class="heading"><h2>Method</h2></div>
    <ChoiceButtons
      v-model="draft.settings.type"
      label="Type"
      :choices="[
        ['rigid', 'Rigid'],
        ['affine', 'Affine'],
        ['nonlinear', 'Nonlinear'],
      ]"
    />
    <label class="field">
      <span>Start</span>
      <select v-model="draft.startFrom">
        <option value="search">Unaided</option>
        <option value="pose" :disabled="!draft.pose">Nudged pose</option>
        <option value="landmarks" :disabled="!draft.landmarks.length">Landmarks</option>
      </select>
    </label>
    <details>
      <summary>More</summary>
      <label class="field">
        <span>Metric</span>
        <select v-model="draft.settings.metric">
          <option value="auto">Automatic</option>
          <option value="lcc">Local correlation</option>
          <option value="mi">Mutual information</option>
        </select>
      </label>
      <div class="field">
        <span>Scan mask</span>
        <LayerSelect v-model="draft.scanMask" label="Scan mask" none="None" :layers="labelLayers" />
      </div>
      <div class="field">
        <span>Template mask</span>
        <LayerSelect
          v-model="draft.templateMask"
          label="Template mask"
          none="None"
          :layers="withOwn('labels', labelLayers)"
        />
      </div>
      <label v-for="[key, name, hint] in LENGTHS" :key="key" class="field" :title="hint">
        <span>{{ name }}</span>
        <input
          inputmode="decimal"
          placeholder="Automatic (mm)"
          :value="draft.settings[key] && `${draft.settings[key]} mm`"
          @change="setLength(key, $event)"
          @keyup.enter="($event.target as HTMLElement).blur()"
        />
      </label>
      <template v-for="(pair, n) in draft.channels" :key="n">
        <div class="row">
          <span class="grow">Channel {{ n + 2 }}</span>
          <IconButton
            :icon="X"
            :label="`Remove channel ${n + 2}`"
            @click="draft.channels.splice(n, 1)"
          />
        </div>
        <div class="field">
          <span>Scan</span>
          <LayerSelect v-model="pair.scan" :label="`Scan channel ${n + 2}`" :layers="imageLayers" />
        </div>
        <div class="field">
          <span>Template</span>
          <LayerSelect
            v-model="pair.template"
            :label="`Template channel ${n + 2}`"
            :layers="withOwn('image', imageLayers)"
          />
        </div>
      </template>
      <button
        class="link"
        title="Compare a further pair of images, such as two T2s"
        @click="draft.channels.push({ scan: 0, template: 0 })"
      >
        Add a channel
      </button>
    </details>
  </section>
</template>

<style scoped>
details .field {
  grid-template-columns: 7.2rem minmax(0, 1fr);
}
</style>
