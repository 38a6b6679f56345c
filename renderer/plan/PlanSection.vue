<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { computed, ref } from 'vue';
import { editable } from '../project/state.ts';

/** Its controls edit the plan, unless they are only for looking. A folded one opens on a click. */
const { folded } = defineProps<{ title: string; looking?: boolean; folded?: boolean }>();

const unfolded = ref(false);
const isOpen = computed(() => !folded || unfolded.value);
</script>

<template>
  <section class="section" :aria-label="title">
    <button v-if="folded" class="heading" :aria-expanded="isOpen" @click="unfolded = !unfolded">
      <h2>{{ title }}</h2>
      <component :is="isOpen ? ChevronDown : ChevronRight" class="muted" />
    </button>
    <fieldset v-if="isOpen" :disabled="!looking && !editable">
      <div v-if="!folded" class="heading">
        <h2 class="ellipsis">{{ title }}</h2>
        <slot name="buttons" />
      </div>
      <slot />
    </fieldset>
  </section>
</template>

<style scoped>
h2 {
  text-align: left;
}
fieldset {
  display: contents;
}
fieldset :deep(:is(input, select):disabled) {
  opacity: 0.8;
}
</style>
