<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Plan } from '../../core/planning/plan.ts';
import { skullRoleOf } from '../../core/skull/names.ts';
import { isBusy } from '../api/jobs.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import TextButton from '../common/TextButton.vue';
import TextInput from '../common/TextInput.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { labelLayers, scans } from '../project/state.ts';
import { imageLayers } from '../surfaces/context.ts';
import { EDIT_BONE, HEALTH, REBUILD } from './actions.ts';
import { lastReport, makeSkull, SKULL_JOB, skullSettings } from './making.ts';
import PlanSection from './PlanSection.vue';
import { brainMask } from './soft-parts.ts';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

const likeliestCt = computed(() =>
  imageLayers.value.find((layer) => !scans.value.includes(layer) && !skullRoleOf(layer.name)),
);

// Until the user chooses, each follows the layers.
const [chosenSource, chosenCt, chosenMask] = [ref<'ct' | 't1'>(), ref<number>(), ref<number>()];
const source = computed(
  () => chosenSource.value ?? (plan.skull?.estimate || !likeliestCt.value ? 't1' : 'ct'),
);
const ct = computed(() => chosenCt.value ?? likeliestCt.value?.id ?? 0);
const mask = computed(() => chosenMask.value ?? brainMask.value?.id ?? 0);
const aligns = ref(true);

function make(): Promise<void> {
  if (source.value === 't1')
    return makeSkull(plan, 'skull-estimate', { t1: [plan.scan], mask: [mask.value] });
  const mri = aligns.value && ct.value !== plan.scan ? [plan.scan] : [];
  return makeSkull(plan, 'skull', { ct: [ct.value], mri });
}
</script>

<template>
  <PlanSection
    v-if="plan.skull"
    :title="plan.skull.estimate ? 'Skull, estimated' : 'Skull'"
    looking
  >
    <p v-if="plan.skull.estimate && !lastReport" class="warning small">
      It is an estimate from the T1, not a measurement.
    </p>
    <p v-for="line in lastReport?.lines" :key="line" class="small">{{ line }}</p>
    <WarningList :warnings="lastReport?.warnings ?? []" />
    <div class="row">
      <template v-if="!plan.skull.estimate">
        <TextButton
          class="button grow"
          :action="EDIT_BONE"
          title="Edit the bone mask in the Curate workspace"
          >Edit bone</TextButton
        >
        <TextButton
          class="button grow"
          :action="REBUILD"
          title="Make the surfaces anew from the bone mask"
          >Rebuild</TextButton
        >
      </template>
      <TextButton class="button grow" :action="HEALTH">Health…</TextButton>
    </div>
  </PlanSection>
  <PlanSection :title="plan.skull ? 'Make it again' : 'Make the skull'" :folded="!!plan.skull">
    <ChoiceButtons
      label="Source"
      :choices="[
        ['ct', 'From a CT'],
        ['t1', 'Estimate from the T1'],
      ]"
      :model-value="source"
      @update:model-value="chosenSource = $event"
    />
    <template v-if="source === 'ct'">
      <div class="field">
        <span>CT</span>
        <LayerSelect
          label="CT"
          :layers="imageLayers"
          :model-value="ct"
          @update:model-value="chosenCt = $event"
        />
      </div>
      <label v-if="ct !== plan.scan" class="row"
        ><input v-model="aligns" type="checkbox" />Align it to the scan</label
      >
      <div class="slider">
        <span class="muted">Bone starts at</span>
        <TextInput
          v-model="skullSettings.threshold"
          label="Bone threshold"
          placeholder="Auto"
          optional
        />
      </div>
    </template>
    <div v-else class="field">
      <span>Brain mask</span>
      <LayerSelect
        label="Brain mask"
        :layers="labelLayers"
        :model-value="mask"
        @update:model-value="chosenMask = $event"
      />
    </div>
    <div class="slider">
      <span class="muted">Smoothing iterations</span>
      <NumberInput v-model="skullSettings.smoothing" label="Smoothing" :min="0" :max="200" />
    </div>
    <button
      class="button"
      :class="{ primary: !plan.skull }"
      :disabled="isBusy(SKULL_JOB) || !(source === 'ct' ? ct : mask)"
      @click="make"
    >
      {{ source === 'ct' ? 'Find the skull' : 'Estimate the skull' }}
    </button>
    <p v-if="source === 'ct' ? !ct : !mask" class="muted small">
      {{
        source === 'ct'
          ? 'Open the CT as a layer, and choose it here.'
          : 'Choose labels that cover the whole brain. An alignment carries a brain mask to the scan.'
      }}
    </p>
  </PlanSection>
</template>
