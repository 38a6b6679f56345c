<script setup lang="ts">
import { computed, reactive, watch } from 'vue';
import { describeVoxel } from '../../core/geometry/grid.ts';
import type { Alignment } from '../../core/project/alignment.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import NumberInput from '../common/NumberInput.vue';
import { selectedLayer, stack, templateLayers } from '../project/state.ts';
import { layerById, liesOn } from './draft.ts';
import type { Carrying } from './kept.ts';
import LayerSelect from '../layers/LayerSelect.vue';

const { alignment, jacobian } = defineProps<{ alignment: Alignment; jacobian: boolean }>();
const emit = defineEmits<{ close: [choice?: Carrying] }>();

const choice = reactive<Carrying>({
  layer: selectedLayer.value?.id ?? 0,
  onto: 'scan',
  interpolation: 'linear',
  smoothMm: 0,
});
const source = computed(() => (jacobian ? undefined : layerById(choice.layer)));
const target = computed(() => (choice.onto === 'scan' ? alignment.moving : alignment.fixed).grid);

/** Where the layer's grid says that it lies, if it says. */
const home = computed(() => {
  const layer = source.value;
  if (!layer) return null;
  if (templateLayers.value.includes(layer)) return 'template';
  const [inScan, inTemplate] = [liesOn(layer, alignment.moving), liesOn(layer, alignment.fixed)];
  return inScan === inTemplate ? null : inScan ? 'scan' : 'template';
});
watch(source, () => (choice.onto = jacobian || home.value === 'template' ? 'scan' : 'template'), {
  immediate: true,
});
</script>

<template>
  <ModalFrame
    :title="jacobian ? 'Jacobian layer' : 'Carry a layer'"
    verb="Add layer"
    :disabled="!jacobian && !source"
    @close="emit('close')"
    @submit="emit('close', { ...choice })"
  >
    <p v-if="jacobian" class="muted">
      Each voxel says how many times larger it is in the other image, the affine's stretch included.
    </p>
    <div v-else class="field">
      <span>Layer</span>
      <LayerSelect
        v-model="choice.layer"
        label="Layer"
        :layers="[...stack.toReversed(), ...templateLayers]"
      />
    </div>
    <div class="field">
      <span>Onto</span>
      <ChoiceButtons
        v-model="choice.onto"
        label="Onto"
        :choices="[
          ['scan', 'The scan'],
          ['template', 'The template'],
        ]"
      />
    </div>
    <div v-if="source?.kind === 'image'" class="field">
      <span>Sampling</span>
      <ChoiceButtons
        v-model="choice.interpolation"
        label="Sampling"
        :choices="[
          ['linear', 'Linear'],
          ['cubic', 'Cubic B-spline'],
        ]"
      />
    </div>
    <div v-else-if="source" class="field" title="Modal smoothing of the carried labels. 0 is none.">
      <span>Smoothing</span>
      <NumberInput v-model="choice.smoothMm" label="Smoothing" unit="mm" :min="0" :max="5" />
    </div>
    <p class="muted">
      The new layer has the grid of {{ alignment.names[choice.onto] }} ({{ target.dims.join('×') }},
      {{ describeVoxel(target) }}).
    </p>
    <p v-if="home === choice.onto" class="warning">
      {{ source?.name }} seems to lie in the {{ home }}'s space already, so this would misplace it.
    </p>
  </ModalFrame>
</template>
