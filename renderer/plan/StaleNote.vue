<script setup lang="ts">
import { computed } from 'vue';
import TextButton from '../common/TextButton.vue';
import { PROPOSE, REBUILD, UPDATE_PLAN } from './actions.ts';
import { staleReasons } from './anatomy.ts';
import WarningList from './WarningList.vue';

/** Each reason ends in its remedy. */
const REMEDIES = [
  [/update the plan\.$/i, UPDATE_PLAN],
  [/Rebuild the skull\.$/, REBUILD],
  [/Propose it again\.$/, PROPOSE],
] as const;

const remedies = computed(() =>
  REMEDIES.flatMap(([words, action]) =>
    staleReasons.value.some((each) => words.test(each)) ? action : [],
  ),
);
</script>

<template>
  <section v-if="staleReasons.length" class="section" role="alert" aria-label="Stale">
    <h2 class="warning">This plan is stale</h2>
    <WarningList :warnings="staleReasons" />
    <TextButton v-for="action in remedies" :key="action.title" class="button" :action />
  </section>
</template>

<style scoped>
.section {
  background: #f0b85a14;
}
</style>
