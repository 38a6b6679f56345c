<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Field, LayerInput, OperationInfo } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import { plain } from '../api/call.ts';
import ModalFrame from '../common/ModalFrame.vue';
import type { Value } from '../curate/form.ts';
import LayerSelect from '../layers/LayerSelect.vue';
import { layers } from '../project/state.ts';
import { likelyInputs, optionsFor, type Option } from './inputs.ts';
import ParameterFields from './ParameterFields.vue';
import type { Wish } from './single.ts';

const { info } = defineProps<{ info: OperationInfo }>();
const emit = defineEmits<{ close: [wish?: Wish] }>();

const [first] = info.inputs;
const inputs = ref(likelyInputs(info));
const values = ref<Record<string, Value | undefined>>(
  Object.fromEntries(info.fields.map(({ name, initial, fallback }) => [name, initial ?? fallback])),
);
const extras = ref<string[]>([]);

/** A list of texts is for the command line. */
const fields = (advanced: boolean): Field[] =>
  info.fields.filter((each) => each.advanced === advanced && each.type !== 'texts');
const options = (input: LayerInput): Option[] => optionsFor(input, inputs.value[first.name][0]);
const sourceOf = ({ of = '' }: Field): Layer | undefined =>
  layers.value.find(({ id }) => id === inputs.value[of]?.[0]);
const isComplete = computed(() =>
  info.inputs.every(
    (input) => inputs.value[input.name].length > 0 || (input.count !== 'one' && input !== first),
  ),
);

function choose(input: LayerInput, id: number): void {
  if (input === first) inputs.value = likelyInputs(info, id);
  else inputs.value[input.name] = id ? [id] : [];
}

function submit(): void {
  const wish = { inputs: inputs.value, parameters: values.value, extras: extras.value };
  emit('close', plain(wish) as Wish);
}
</script>

<template>
  <ModalFrame
    :title="info.title"
    verb="Run"
    :disabled="!isComplete"
    @close="emit('close')"
    @submit="submit"
  >
    <p class="muted" :title="info.paper">{{ info.summary }}</p>
    <div class="dialog-fields">
      <div v-for="input in info.inputs" :key="input.name" class="field" :title="input.summary">
        <span>{{ input.label }}</span>
        <span v-if="options(input).length === 0" class="muted">The project has none</span>
        <div v-else-if="input.count === 'many'" class="list" role="group" :aria-label="input.label">
          <label v-for="{ id, name } in options(input)" :key="id" class="row" :title="name">
            <input v-model="inputs[input.name]" type="checkbox" :value="id" />
            <span class="grow ellipsis">{{ name }}</span>
          </label>
        </div>
        <LayerSelect
          v-else
          :label="input.label"
          :layers="options(input)"
          :none="input.count === 'optional' ? 'None' : undefined"
          :model-value="inputs[input.name][0] ?? 0"
          @update:model-value="choose(input, $event)"
        />
      </div>
      <ParameterFields v-model="values" :fields="fields(false)" :source-of />
      <label
        v-for="{ name, label, summary } in info.extras.filter(({ isTable }) => !isTable)"
        :key="name"
        class="row"
        :title="summary"
      >
        <input v-model="extras" type="checkbox" :value="name" />Also add: {{ label }}
      </label>
      <details v-if="fields(true).length">
        <summary>More</summary>
        <ParameterFields v-model="values" :fields="fields(true)" :source-of />
      </details>
    </div>
  </ModalFrame>
</template>

<style scoped>
.field:has(.list) {
  align-items: start;
}
.list {
  max-height: 7.5rem;
  overflow: auto;
}
</style>
