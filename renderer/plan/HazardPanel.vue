<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, ref } from 'vue';
import { labelNamer } from '../../core/labels/table.ts';
import type { Hazard, Plan } from '../../core/planning/plan.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import IconButton from '../common/IconButton.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { labelLayers } from '../project/state.ts';
import { likelyHazards } from './anatomy.ts';
import { editPlan, withItem } from './editing.ts';
import LabelField from './LabelField.vue';
import PlanSection from './PlanSection.vue';
import ProfileFields from './ProfileFields.vue';
import { HAZARD_COLOURS } from './soft-parts.ts';

const { plan } = defineProps<{ plan: Plan }>();

const KINDS: [Hazard['kind'], string][] = [
  ['vessels', 'Vessel'],
  ['ventricles', 'Ventricle'],
  ['other', 'Other'],
];
const LIMITS = [
  ['marginMm', 'Warn of less than', 'mm'],
  ['sinusWidthMm', "Midline sinus's width", 'mm'],
] as const;

const chosen = ref(plan.atlas);
const layerOf = (id: number | null): (typeof labelLayers.value)[number] | undefined =>
  labelLayers.value.find((layer) => layer.id === id);
const source = computed(() => layerOf(chosen.value) ?? labelLayers.value.at(-1));

const isNew = ({ layer, label }: Hazard): boolean =>
  !plan.hazards.some((each) => each.layer === layer && each.label === label);
const suggested = computed(() => likelyHazards(plan.scan).filter(isNew));

function nameOf({ layer, label }: Hazard): string {
  const table = layerOf(layer)?.table;
  return table ? labelNamer(table)(label) : 'A removed layer';
}

function avoid(hazards: Hazard[]): void {
  editPlan('Avoid labels', { hazards: [...plan.hazards, ...hazards.filter(isNew)] });
}
</script>

<template>
  <PlanSection title="Avoid">
    <template #buttons
      ><button
        v-if="suggested.length"
        class="link"
        :title="suggested.map(nameOf).join(', ')"
        @click="avoid(suggested)"
      >
        Add vessels and ventricles
      </button></template
    >
    <div v-for="hazard in plan.hazards" :key="`${hazard.layer} ${hazard.label}`" class="row">
      <span class="swatch" :style="{ background: HAZARD_COLOURS[hazard.kind] }" />
      <span class="grow ellipsis" :title="`${nameOf(hazard)}, of ${layerOf(hazard.layer)?.name}`">{{
        nameOf(hazard)
      }}</span>
      <ChoiceSelect
        :label="`Kind of ${nameOf(hazard)}`"
        :choices="KINDS"
        :model-value="hazard.kind"
        @update:model-value="
          editPlan('Change what is avoided', {
            hazards: withItem(plan.hazards, hazard, { kind: $event }),
          })
        "
      />
      <IconButton
        :icon="X"
        :label="`Stop avoiding ${nameOf(hazard)}`"
        @click="
          editPlan(`Stop avoiding ${nameOf(hazard)}`, {
            hazards: plan.hazards.filter((each) => each !== hazard),
          })
        "
      />
    </div>
    <template v-if="source">
      <div class="field">
        <span>Add</span>
        <LabelField
          label="Label to avoid"
          :table="source.table"
          :model-value="null"
          @update:model-value="
            $event && avoid([{ kind: 'other', layer: source.id, label: $event }])
          "
        />
      </div>
      <div v-if="labelLayers.length > 1" class="field">
        <span>From</span>
        <LayerSelect
          label="Layer to avoid"
          :layers="labelLayers"
          :model-value="source.id"
          @update:model-value="chosen = $event"
        />
      </div>
    </template>
    <ProfileFields
      :values="plan"
      :fields="LIMITS"
      @change="editPlan('Change the clearances', $event)"
    />
  </PlanSection>
</template>
