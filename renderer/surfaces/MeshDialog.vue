<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { LabelLayer } from '../../core/project/layer.ts';
import { counted, listed } from '../../core/wording.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import NumberInput from '../common/NumberInput.vue';
import { selection } from '../curate/hierarchy/selection.ts';
import { labelById, labelLayer, labelLayers, project } from '../project/state.ts';
import { content } from './content.ts';
import { scene } from './settings.ts';
import { unfolded } from './shapes.ts';

export interface MeshExport {
  name: string;
  /** Labels that become one solid; all of the layer's if there are none. Without it, what is shown. */
  solid?: { layer: LabelLayer; ids: number[] };
  format: string;
  scale: number;
}

const emit = defineEmits<{ close: [wish?: MeshExport] }>();

const FORMATS: [string, string][] = [
  ['.glb', 'glTF'],
  ['.stl', 'STL'],
  ['.ply', 'PLY'],
  ['.obj', 'OBJ'],
  ['.surf.gii', 'GIFTI'],
];

const [{ parts }, layer, ids] = [content.value, labelLayer.value, selection.value];
const chosenNames = listed(
  ids.map((id) => labelById.value.get(id)?.name ?? id),
  2,
);
const sources: (Pick<MeshExport, 'name' | 'solid'> & { text: string })[] = [
  ...(parts.length
    ? [
        {
          name: project.value?.name ?? '',
          text: `What is shown (${counted(parts.length, 'part')})`,
        },
      ]
    : []),
  ...(layer && ids.length
    ? [{ name: chosenNames, text: `${chosenNames}, as a solid`, solid: { layer, ids } }]
    : []),
  ...labelLayers.value.map((each) => ({
    name: each.name,
    text: `All of ${each.name}, as a solid`,
    solid: { layer: each, ids: [] },
  })),
];

const [chosen, format, scale] = [ref(0), ref(''), ref(1)];
const solid = computed(() => sources.at(chosen.value)?.solid);
watch(solid, () => (format.value = solid.value ? '.stl' : '.glb'), { immediate: true });

const remark = computed(() => {
  if (solid.value)
    return 'Ready to print: closed, with cavities filled and crumbs dropped. One unit is a millimetre.';
  return [
    format.value === '.glb'
      ? 'Each part keeps its name and colour.'
      : 'The parts are joined, without names, colours or the glass brain.',
    unfolded.value ? "The cortex is unfolded, so its coordinates are not the animal's." : '',
    scene.value.clip && !unfolded.value ? 'They are written whole, without the cut.' : '',
  ].join(' ');
});
</script>

<template>
  <ModalFrame
    title="Export meshes"
    verb="Choose a file"
    :disabled="sources.length === 0"
    @close="emit('close')"
    @submit="emit('close', { ...sources[chosen], format, scale })"
  >
    <label class="field">
      <span>What</span>
      <select v-model="chosen">
        <option v-for="({ text }, n) in sources" :key="n" :value="n">{{ text }}</option>
      </select>
    </label>
    <div class="field">
      <span>Format</span><ChoiceButtons v-model="format" label="Format" :choices="FORMATS" />
    </div>
    <div class="field">
      <span>Scale</span
      ><NumberInput v-model="scale" label="Scale" unit="×" :min="0.01" :max="1000" />
    </div>
    <p class="muted">{{ sources.length ? remark : 'Open an atlas or a surface first.' }}</p>
  </ModalFrame>
</template>
