<script setup lang="ts">
import { computed } from 'vue';
import type { LayerInput, OperationInfo } from '../../core/api/operation.ts';
import LayerSelect from '../layers/LayerSelect.vue';
import { candidatesFor, forms, layersFor } from './form.ts';

const { info, input } = defineProps<{ info: OperationInfo; input: LayerInput }>();

const candidates = computed(() => candidatesFor(input));
const chosen = computed({
  get: () => layersFor(info, input).map(({ id }) => id),
  set: (ids) => (forms[info.id].layers[input.name] = ids),
});
</script>

<template>
  <div class="field" :class="{ list: input.count === 'many' }" :title="input.summary">
    <span>{{ input.label }}</span>
    <span v-if="candidates.length === 0" class="muted">No such layer is open</span>
    <div v-else-if="input.count === 'many'" class="layers" role="group" :aria-label="input.label">
      <label v-for="{ id, name } in candidates" :key="id" class="row" :title="name">
        <input v-model="chosen" type="checkbox" :value="id" />
        <span class="ellipsis">{{ name }}</span>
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
</template>

<style scoped>
.list {
  align-items: start;
}
.layers {
  max-height: 6rem;
  overflow: auto;
}
input {
  flex: none;
}
</style>
