<script setup lang="ts">
import { reactive } from 'vue';
import type { Plan } from '../../core/planning/plan.ts';
import ModalFrame from '../common/ModalFrame.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { labelLayers, stack } from '../project/state.ts';

export type PlanDetails = Pick<Plan, 'name' | 'animal' | 'scan' | 'atlas'>;

const { start } = defineProps<{ start: PlanDetails; existing?: boolean }>();
const emit = defineEmits<{ close: [details?: PlanDetails] }>();

const form = reactive({
  name: start.name,
  animal: start.animal,
  scan: start.scan,
  atlas: start.atlas ?? 0,
});

function submit(): void {
  emit('close', {
    name: form.name.trim(),
    animal: form.animal.trim(),
    scan: form.scan,
    atlas: form.atlas || null,
  });
}
</script>

<template>
  <ModalFrame
    :title="existing ? 'The plan' : 'New plan'"
    :verb="existing ? 'Change' : 'Start'"
    :disabled="!form.name.trim()"
    @close="emit('close')"
    @submit="submit"
  >
    <label class="field"><span>Animal</span><input v-model="form.animal" /></label>
    <label class="field"><span>Plan</span><input v-model="form.name" /></label>
    <div class="field">
      <span>Scan</span>
      <LayerSelect v-model="form.scan" label="Scan" :layers="stack" :disabled="existing" />
    </div>
    <div class="field">
      <span>Atlas</span>
      <LayerSelect v-model="form.atlas" label="Atlas" none="None" :layers="labelLayers" />
    </div>
    <p class="muted">
      The scan is the animal's MRI. The atlas names the targets and what a probe crosses, and must
      lie on that scan: carry a template's over in the Align workspace.
    </p>
    <p v-if="existing && start.atlas && form.atlas !== start.atlas" class="warning">
      The targets keep their places, but no longer name a structure.
    </p>
  </ModalFrame>
</template>
