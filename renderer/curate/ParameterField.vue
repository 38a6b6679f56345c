<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import { activeLabel, labelById } from '../project/state.ts';
import type { Parameters } from './operation.ts';

const { field } = defineProps<{ field: Field }>();
const value = defineModel<Parameters[string]>({ required: true });

const choices = computed(() =>
  field.choices.map((choice): [string, string] => [
    choice,
    choice[0].toUpperCase() + choice.slice(1),
  ]),
);
const ids = computed(() => (Array.isArray(value.value) ? value.value : []));
</script>

<template>
  <label v-if="field.type === 'boolean'" class="row" :title="field.summary">
    <input v-model="value" type="checkbox" />{{ field.label }}
  </label>
  <div v-else class="field" :title="field.summary">
    <span>{{ field.label }}</span>
    <NumberInput
      v-if="field.type === 'number'"
      :model-value="Number(value)"
      :label="field.label"
      :unit="field.unit"
      @update:model-value="value = $event"
    />
    <ChoiceButtons
      v-else-if="field.type === 'choice'"
      :model-value="String(value)"
      :label="field.label"
      :choices
      @update:model-value="value = $event"
    />
    <div v-else-if="field.type === 'ids'" class="ids" role="group" :aria-label="field.label">
      <button
        v-for="id in ids"
        :key="id"
        type="button"
        class="chip row"
        title="Remove"
        @click="value = ids.filter((each) => each !== id)"
      >
        <span class="ellipsis">{{ labelById.get(id)?.name ?? id }}</span><X />
      </button>
      <span v-if="ids.length === 0" class="grow">{{ field.whenEmpty }}</span>
      <button
        type="button"
        class="link"
        :disabled="!activeLabel || ids.includes(activeLabel.id)"
        @click="activeLabel && (value = [...ids, activeLabel.id])"
      >
        Add active
      </button>
    </div>
    <input
      v-else
      v-model.lazy="value"
      :aria-label="field.label"
      :placeholder="field.whenEmpty"
      @keyup.enter="($event.target as HTMLElement).blur()"
    />
  </div>
</template>

<style scoped>
.ids {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.25rem;
  min-height: 1.5rem;
  max-height: 7rem;
  overflow: auto;
}
.chip {
  gap: 0.15rem;
  padding: 0.05rem 0.2rem 0.05rem 0.45rem;
  border-radius: var(--radius);
  background: var(--line);
}
.chip svg {
  width: 0.95rem;
}
</style>
