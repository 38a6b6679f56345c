<script setup lang="ts">
import { computed } from 'vue';
import { SIDE_FIELDS } from '../../core/curation/sides.ts';
import { doubtsOfMidline } from '../../core/curation/slips.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { activeLabel, labelLayer, viewOf } from '../project/state.ts';
import { holderOf, operationOf } from './form.ts';
import { table } from './labels.ts';
import ParameterField from './ParameterField.vue';
import { preview } from './preview.ts';
import { livePairing, painting, pairingFault, setMirroring } from './rules.ts';

const byName = computed(() => table.value.labels.toSorted((a, b) => a.name.localeCompare(b.name)));
const info = computed(() => operationOf('labels.paint'));
const sideFields = computed(() =>
  info.value?.fields.filter(({ name }) => name in SIDE_FIELDS && name !== 'assumeSides'),
);

const warnings = computed(() => {
  const layer = labelLayer.value;
  const doubts = layer ? doubtsOfMidline(layer.grid, viewOf(layer).sides.midline) : [];
  return [...doubts, ...(livePairing.value?.warnings ?? [])];
});

const follower = computed(() => {
  const [pairing, label] = [livePairing.value, activeLabel.value];
  if (!pairing || !label) return '';
  const pair = pairing.pairs.find((each) => each.includes(label.id));
  if (!pair) return `Both sides get ${label.name}.`;
  const [left, right] = pair.map((id) => `${labelNamer(pairing.table)(id)} (${id})`);
  return `Left gets ${left}, right gets ${right}.`;
});

async function tick({ target }: Event): Promise<void> {
  if (!(target instanceof HTMLInputElement)) return;
  await setMirroring(target.checked);
  target.checked = painting.mirror;
}
</script>

<template>
  <label class="field">
    <span>Paint over</span>
    <select v-model="painting.over">
      <option value="all">Everything</option>
      <option value="empty">Only empty voxels</option>
      <optgroup label="Only one label">
        <option v-for="{ id, name } in byName" :key="id" :value="String(id)">{{ name }}</option>
      </optgroup>
    </select>
  </label>
  <label class="row" title="What you draw on one side is drawn on the other (M)">
    <input type="checkbox" :checked="painting.mirror" @change="tick" />Live mirroring
  </label>
  <template v-if="painting.mirror && info && !preview">
    <p v-if="pairingFault" class="error small">{{ pairingFault }}</p>
    <p v-else-if="follower" class="muted small">{{ follower }}</p>
    <p v-for="text in warnings" :key="text" class="warning small">{{ text }}</p>
    <details :open="!!pairingFault || warnings.length > 0">
      <summary>Midline and pairs</summary>
      <ParameterField
        v-for="field in sideFields"
        :key="field.name"
        v-model="holderOf(info, field.name)[field.name]"
        :field
      />
    </details>
  </template>
</template>
