<script setup lang="ts">
import { Download, Trash2 } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import TextButton from '../common/TextButton.vue';
import { alignments } from '../project/state.ts';
import { OPEN_STEPS } from '../segment/actions.ts';
import { CARRY, EXPORT_TRANSFORM, JACOBIAN, REMOVE_ALIGNMENT } from './actions.ts';
import { chosen, inspect } from './kept.ts';
import VerdictIcon from './VerdictIcon.vue';
</script>

<template>
  <section v-if="alignments.length" class="section" aria-label="Kept alignments">
    <div class="heading">
      <h2>Kept alignments</h2>
      <ActionButton :icon="Download" :action="EXPORT_TRANSFORM" />
      <ActionButton :icon="Trash2" :action="REMOVE_ALIGNMENT" />
    </div>
    <div class="list">
      <button
        v-for="each in alignments.toReversed()"
        :key="each.id"
        class="item"
        :title="`${each.names.scan} to ${each.names.template}\n${each.title}`"
        :aria-pressed="each === chosen"
        @click="inspect(each)"
      >
        <VerdictIcon :verdict="each.assessment?.verdict" />
        <span class="grow">
          <span class="ellipsis">{{ each.names.scan }}</span>
          <span class="ellipsis muted small">to {{ each.names.template }} · {{ each.title }}</span>
        </span>
      </button>
    </div>
    <div class="row">
      <TextButton class="button grow" :action="CARRY" />
      <TextButton class="button grow" :action="JACOBIAN">Jacobian…</TextButton>
    </div>
    <TextButton class="button" :action="OPEN_STEPS">Segment the scan…</TextButton>
  </section>
</template>

<style scoped>
.section {
  gap: 0.35rem;
  border-top: 1px solid var(--line);
  border-bottom: 0;
}
.list {
  max-height: 14vh;
  margin-inline: -0.35rem;
  overflow: auto;
}
.item {
  height: auto;
  padding: 0.2rem 0.4rem;
}
.ellipsis {
  display: block;
}
</style>
