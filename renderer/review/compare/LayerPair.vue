<script setup lang="ts">
import { computed } from 'vue';
import { differs } from '../../../core/comparing/projects.ts';
import ChoiceSelect from '../../common/ChoiceSelect.vue';
import { labelLayer, selectLayer } from '../../project/state.ts';
import { baseline } from './baseline.ts';
import { canPair, changes, pairWith, partners } from './changes.ts';

const own = computed(() =>
  (changes.value?.layers ?? []).map((each): [typeof each.layer, string] => [
    each.layer,
    `${each.layer.name}${differs(each) ? '' : ' (the same)'}`,
  ]),
);
const others = computed((): [number | null, string][] => [
  ...(baseline.value?.layers ?? []).map(({ layer }): [number, string] => [layer.id, layer.name]),
  [null, 'No layer'],
]);
</script>

<template>
  <template v-if="labelLayer && canPair">
    <label class="field">
      <span>Layer</span>
      <ChoiceSelect
        label="Compared layer"
        :choices="own"
        :model-value="labelLayer"
        @update:model-value="selectLayer"
      />
    </label>
    <label class="field">
      <span>Paired with</span>
      <ChoiceSelect
        label="Paired with"
        :choices="others"
        :model-value="partners.get(labelLayer.id) ?? null"
        @update:model-value="pairWith(labelLayer, $event)"
      />
    </label>
  </template>
</template>
