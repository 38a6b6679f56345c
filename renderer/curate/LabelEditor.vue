<script setup lang="ts">
import { ListPlus, LocateFixed, Trash2 } from '@lucide/vue';
import { computed, nextTick } from 'vue';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { countTogether } from '../../core/labels/census.ts';
import { levelNumbers, withDescendants } from '../../core/labels/hierarchy.ts';
import type { Label } from '../../core/labels/table.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import ActionButton from '../common/ActionButton.vue';
import { editable } from '../project/state.ts';
import { censusOfLayer } from '../project/voxels.ts';
import { ADD_PART, DELETE_LABEL, JUMP_TO_LABEL } from './actions.ts';
import { divideActiveFrom } from './hierarchy/arranging.ts';
import { depth } from './hierarchy/level.ts';
import { children, updateLabel } from './labels.ts';

const { layer, label } = defineProps<{ layer: LabelLayer; label: Label }>();

const family = computed(() => withDescendants(layer.table, [label.id]));
const volumeMm3 = computed(
  () =>
    (countTogether(censusOfLayer(layer), family.value)?.voxels ?? 0) * voxelVolumeMm3(layer.grid),
);

const VERBS = { name: 'Rename', abbreviation: 'Abbreviate', colour: 'Recolour' };

async function change(event: Event, key: keyof typeof VERBS): Promise<void> {
  const input = event.target as HTMLInputElement;
  const value = input.value.trim();
  if (value || key === 'abbreviation') await updateLabel(label, VERBS[key], { [key]: value });
  await nextTick();
  input.value = label[key];
}

const partsFrom = computed(() => children.value.get(label.id)?.[0].level);
const finerLevels = computed(() => levelNumbers(depth.value + 1).slice(label.level));

async function divide({ target }: Event): Promise<void> {
  const select = target as HTMLSelectElement;
  const level = Number(select.value);
  select.value = String(partsFrom.value);
  await divideActiveFrom(level);
}
</script>

<template>
  <section class="section" aria-label="Active label">
    <div class="row">
      <input
        type="color"
        aria-label="Label colour"
        :value="label.colour"
        :disabled="!editable"
        @change="change($event, 'colour')"
      />
      <input
        id="label-name"
        class="grow"
        aria-label="Label name"
        :value="label.name"
        :disabled="!editable"
        @change="change($event, 'name')"
        @keydown.esc="($event.target as HTMLInputElement).value = label.name"
        @keydown.enter="($event.target as HTMLElement).blur()"
      />
      <input
        class="short"
        aria-label="Abbreviation"
        title="Abbreviation"
        placeholder="Abbr."
        :value="label.abbreviation"
        :disabled="!editable"
        @change="change($event, 'abbreviation')"
        @keydown.esc="($event.target as HTMLInputElement).value = label.abbreviation"
        @keydown.enter="($event.target as HTMLElement).blur()"
      />
    </div>
    <label v-if="partsFrom" class="row">
      <span class="grow muted">From level {{ label.level }}, in parts from</span>
      <select
        aria-label="Parts from level"
        :value="partsFrom"
        :disabled="!editable"
        @change="divide"
      >
        <option v-for="n in finerLevels" :key="n">{{ n }}</option>
      </select>
    </label>
    <div class="heading">
      <span class="grow ellipsis muted"> Id {{ label.id }} · {{ volumeMm3.toFixed(2) }} mm³ </span>
      <ActionButton v-if="children.has(label.id)" :icon="ListPlus" :action="ADD_PART" />
      <ActionButton :icon="LocateFixed" :action="JUMP_TO_LABEL" />
      <ActionButton :icon="Trash2" :action="DELETE_LABEL" />
    </div>
  </section>
</template>

<style scoped>
.section {
  gap: 0.25rem;
  border-top: 1px solid var(--line);
  border-bottom: 0;
}
.short {
  width: 4rem;
}
select {
  height: 1.6rem;
}
input[type='color'] {
  width: 1.95rem;
  height: 1.95rem;
  padding: 0;
  border: 0;
  background: none;
  cursor: pointer;
}
::-webkit-color-swatch-wrapper {
  padding: 0;
}
::-webkit-color-swatch {
  border: 0;
  border-radius: var(--radius);
}
</style>
