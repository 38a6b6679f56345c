<script setup lang="ts">
import { computed } from 'vue';
import { perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import type { Layer } from '../../core/project/layer.ts';
import { ALL_ORDERS } from '../../core/repair/letters.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import NumberInput from '../common/NumberInput.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { labelLayers, stack } from '../project/state.ts';
import type { Draft } from './form.ts';
import TripleField from './TripleField.vue';

const { layer } = defineProps<{ layer: Layer }>();
const draft = defineModel<Draft>({ required: true });

const ORDERS = ALL_ORDERS.toSorted().map((order): [string, string] => [order, order]);
const choicesOf = (...words: string[]): [string, string][] =>
  words.map((word) => [word, word[0].toUpperCase() + word.slice(1)]);

const is = (...ids: string[]): boolean =>
  ids.includes(draft.value.operation.replace('header.', ''));
const others = computed(() => stack.value.filter(({ id }) => id !== layer.id));

/** Typing the first size of cubic voxels keeps them cubic. */
function setSizes(typed: Vec3): void {
  const [old] = draft.value.sizes;
  const keepsCubes = draft.value.sizes.every((size) => size === old) && typed[0] !== old;
  draft.value.sizes = keepsCubes ? perAxis(() => typed[0]) : typed;
}
</script>

<template>
  <template v-if="is('sphinx')">
    <div class="field">
      <span>Animal lay</span>
      <ChoiceButtons
        v-model="draft.position"
        label="Position"
        :choices="choicesOf('head-first', 'feet-first')"
      />
    </div>
    <div class="field">
      <span>Entered as</span>
      <ChoiceButtons
        v-model="draft.entered"
        label="Entered as"
        :choices="choicesOf('supine', 'prone')"
      />
    </div>
  </template>
  <div v-if="is('forms')" class="field">
    <span>Trust the</span>
    <ChoiceButtons v-model="draft.use" label="Trust" :choices="choicesOf('sform', 'qform')" />
  </div>
  <div v-if="is('orient', 'reorient')" class="field">
    <span>Axes point to</span>
    <ChoiceSelect v-model="draft.axes" label="Axes" :choices="ORDERS" />
  </div>
  <template v-if="is('origin')">
    <div class="field">
      <span>Put it at the</span>
      <ChoiceButtons
        v-model="draft.centre"
        label="Origin"
        :choices="choicesOf('content', 'grid', 'point')"
      />
    </div>
    <TripleField v-if="draft.centre === 'point'" v-model="draft.at" label="Point" names="xyz" />
  </template>
  <template v-if="is('crop')">
    <div class="field">
      <span>Crop to</span>
      <ChoiceButtons
        v-model="draft.cropTo"
        label="Crop to"
        :choices="choicesOf('content', 'mask', 'box')"
      />
    </div>
    <div v-if="draft.cropTo === 'mask'" class="field">
      <span>Mask</span>
      <LayerSelect v-model="draft.other" label="Mask" :layers="labelLayers" />
    </div>
    <template v-if="draft.cropTo === 'box'">
      <TripleField v-model="draft.from" label="From" names="xyz" />
      <TripleField v-model="draft.to" label="To" names="xyz" />
    </template>
  </template>
  <div v-if="is('pad') || (is('crop') && draft.cropTo !== 'box')" class="field">
    <span>Margin</span>
    <NumberInput v-model="draft.margin" label="Margin" unit="mm" :min="0" :max="1000" />
  </div>
  <div v-if="is('resample')" class="field">
    <span>Grid of</span>
    <LayerSelect
      v-model="draft.other"
      label="Grid of"
      none="No layer: a new voxel size"
      :layers="others"
    />
  </div>
  <TripleField
    v-if="is('scale') || (is('resample') && !draft.other)"
    label="Voxel size"
    names="ijk"
    :model-value="draft.sizes"
    @update:model-value="setSizes"
  />
  <div v-if="is('resample') && layer.kind === 'image'" class="field">
    <span>Method</span>
    <ChoiceButtons
      v-model="draft.interpolation"
      label="Method"
      :choices="choicesOf('linear', 'cubic', 'nearest')"
    />
  </div>
  <div v-if="is('flip')" class="alarm" role="alert">
    <p class="error">
      A wrong flip puts every target in the other hemisphere, and no picture of a brain will show
      it. The flip goes on record, and into every exported NIfTI header.
    </p>
    <label class="row">
      <input v-model="draft.confirmSidesSwapped" type="checkbox" />
      A marker or a known lesion shows that the sides are swapped
    </label>
  </div>
</template>

<style scoped>
input {
  flex: none;
}
.alarm {
  display: grid;
  gap: 0.5rem;
  padding: 0.6rem;
  border: 1px solid var(--error);
  border-radius: var(--radius);
  background: #ff857814;
}
</style>
