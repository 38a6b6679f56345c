<script setup lang="ts">
import { ListPlus, LocateFixed, Trash2 } from '@lucide/vue';
import { computed, nextTick } from 'vue';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import type { Label } from '../../core/labels/table.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import ActionButton from '../common/ActionButton.vue';
import { editable } from '../project/state.ts';
import { censusOfLayer } from '../project/voxels.ts';
import { ADD_PART, DELETE_LABEL, JUMP_TO_LABEL } from './actions.ts';
import { children, updateLabel } from './labels.ts';

const { layer, label } = defineProps<{ layer: LabelLayer; label: Label }>();

const family = computed(() => withDescendants(layer.table, [label.id]));
const volumeMm3 = computed(
  () =>
    (countTogether(censusOfLayer(layer), family.value)?.voxels ?? 0) * voxelVolumeMm3(layer.grid),
);

async function change(event: Event, key: 'name' | 'colour'): Promise<void> {
  const input = event.target as HTMLInputElement;
  const value = input.value.trim();
  if (value) await updateLabel(label, key === 'name' ? 'Rename' : 'Recolour', { [key]: value });
  await nextTick();
  input.value = label[key];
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
    </div>
    <div class="heading">
      <span class="grow ellipsis muted">
        {{
          [`Id ${label.id}`, label.abbreviation, `${volumeMm3.toFixed(2)} mm³`]
            .filter(Boolean)
            .join(' · ')
        }}
      </span>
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
