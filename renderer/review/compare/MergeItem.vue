<script setup lang="ts">
import { computed } from 'vue';
import type { Choice } from '../../../core/merging/items.ts';
import type { Decision } from '../../../core/merging/project.ts';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import { choose, focused, focusOn } from './merging.ts';

const { item } = defineProps<{ item: Decision }>();

const choices = computed(() => {
  const words =
    item.kind === 'id'
      ? { mine: 'Leave it out', theirs: 'Keep both', both: '' }
      : { mine: 'Mine', theirs: 'Theirs', both: 'Both edits' };
  return item.options.map((choice): [Choice | '', string] => [choice, words[choice]]);
});
</script>

<template>
  <div
    class="merged"
    role="group"
    :aria-label="item.name"
    :class="{ focused: focused === item.key }"
  >
    <div class="row">
      <input
        v-if="!item.conflict"
        type="checkbox"
        :aria-label="`Take ${item.name}`"
        :checked="item.choice === 'theirs'"
        :disabled="item.locked"
        @change="choose([item], item.choice === 'theirs' ? 'mine' : 'theirs')"
      />
      <button
        class="grow"
        title="Show it"
        @click="focused === item.key ? (focused = '') : focusOn(item)"
      >
        {{ item.name }}<span class="muted small">{{ item.text }}</span>
      </button>
    </div>
    <p v-if="item.locked" class="warning small">It is locked here, and stays as it is.</p>
    <ChoiceButtons
      v-else-if="item.conflict"
      label="Keep"
      :choices
      :model-value="item.choice ?? ''"
      @update:model-value="$event && choose([item], $event)"
    />
  </div>
</template>

<style scoped>
.merged {
  display: grid;
  gap: 0.15rem;
  margin: -0.15rem -0.35rem;
  padding: 0.15rem 0.35rem;
  border-radius: var(--radius);
}
.merged:hover {
  background: var(--hover);
}
.merged.focused {
  background: var(--accent-soft);
}
.grow {
  display: grid;
  text-align: left;
}
</style>
