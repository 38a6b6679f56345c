<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { Value } from '../curate/form.ts';
import ParameterField from '../curate/ParameterField.vue';

const { fields, sourceOf = undefined } = defineProps<{
  fields: Field[];
  sourceOf?: (field: Field) => Layer | undefined;
}>();
const values = defineModel<Record<string, Value | undefined>>({ required: true });

const shown = computed(() =>
  fields.filter(({ onlyWith: [other, ...wanted] = [''] }) => {
    return !other || wanted.some((each) => each === values.value[other]);
  }),
);
</script>

<template>
  <ParameterField
    v-for="field in shown"
    :key="field.name"
    :model-value="values[field.name]"
    :field
    :source="sourceOf?.(field)"
    @update:model-value="values = { ...values, [field.name]: $event }"
  />
</template>
