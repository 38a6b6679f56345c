<script setup lang="ts">
import { computed } from 'vue';
import type { LayerInput, OperationInfo } from '../../core/api/operation.ts';
import { listed } from '../../core/wording.ts';
import { labelLayer } from '../project/state.ts';
import LayerSelect from '../layers/LayerSelect.vue';
import { forms } from './form.ts';
import { candidatesFor, layersFor, layersOffGrid } from './inputs.ts';

const { info, input } = defineProps<{ info: OperationInfo; input: LayerInput }>();

const candidates = computed(() => candidatesFor(input));
const chosen = computed({
  get: () => layersFor(info, input).map(({ id }) => id),
  set: (ids) => (forms[info.id].layers[input.name] = ids),
});
const remark = computed(() => {
  const off = labelLayer.value ? layersOffGrid(info, labelLayer.value) : [];
  const names = off.flatMap(({ id, name }) => (chosen.value.includes(id) ? name : []));
  return names.length > 0 && `On another grid: ${listed(names)}`;
});
</script>

<template>
  <div class="field" :class="{ list: input.count === 'many' }" :title="input.summary">
    <span>{{ input.label }}</span>
    <span v-if="candidates.length === 0" class="muted">No such layer is open</span>
    <div v-else-if="input.count === 'many'" class="layers" role="group" :aria-label="input.label">
      <label v-if="input.name === info.inputs[0].name" class="row" :title="labelLayer?.name">
        <input type="checkbox" checked disabled />
        <span class="ellipsis">{{ labelLayer?.name }}</span>
      </label>
      <label v-for="layer in candidates" :key="layer.id" class="row" :title="layer.name">
        <input v-model="chosen" type="checkbox" :value="layer.id" />
        <span class="ellipsis">{{ layer.name }}</span>
      </label>
    </div>
    <LayerSelect
      v-else
      :label="input.label"
      :layers="candidates"
      :none="input.count === 'optional' ? 'None' : undefined"
      :model-value="chosen[0] ?? 0"
      @update:model-value="chosen = [$event]"
    />
  </div>
  <p v-if="remark" class="warning small">{{ remark }}</p>
</template>

<style scoped>
.list {
  align-items: start;
}
.layers {
  max-height: 6rem;
  overflow: auto;
}
p {
  overflow-wrap: anywhere;
}
input {
  flex: none;
}
</style>
