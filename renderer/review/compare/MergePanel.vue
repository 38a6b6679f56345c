<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../../core/wording.ts';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import { canPair } from './changes.ts';
import LayerPair from './LayerPair.vue';
import MarkLegend from './MarkLegend.vue';
import MergeItem from './MergeItem.vue';
import { afresh, applyMerge, canMerge, choose, endMerge, focusOn, merge } from './merging.ts';
import { openConflicts, outcome, showMerged } from './merging.ts';
import ShortList from './ShortList.vue';

const groups = computed(() =>
  (merge.value?.layers ?? [])
    .flatMap(({ layer }, _, { length }) =>
      [true, false].map((conflict) => ({
        conflict,
        title: `${conflict ? 'Conflicts' : 'Proposed'}${length > 1 ? `: ${layer.name}` : ''}`,
        items: (outcome.value?.decisions ?? []).filter(
          (item) => item.layer === layer.id && item.conflict === conflict,
        ),
      })),
    )
    .filter(({ items }) => items.length > 0),
);
</script>

<template>
  <template v-if="merge && outcome">
    <div class="scrolling" role="region" aria-label="Merge">
      <section class="section head">
        <h2 class="ellipsis" :title="merge.copy.title">Merge {{ merge.copy.title }}</h2>
        <p v-if="!merge.copy.since" class="muted small">
          The two share no history, so every difference is a choice.
        </p>
        <details v-if="merge.copy.since || canPair">
          <summary class="small">Options</summary>
          <div class="options">
            <template v-if="merge.copy.since">
              <p v-if="!afresh" class="muted small">Changes count from {{ merge.copy.since }}.</p>
              <label class="row"
                ><input v-model="afresh" type="checkbox" />Offer every difference</label
              >
            </template>
            <LayerPair />
          </div>
        </details>
        <p v-if="!groups[0]">The other copy has no change of labels to take.</p>
        <p v-if="outcome.remarks[0]">It brings {{ counted(outcome.remarks.length, 'remark') }}.</p>
      </section>
      <section v-if="outcome.notes[0]" class="section" aria-label="Not merged">
        <ShortList v-slot="{ entry }" :entries="outcome.notes">
          <p class="warning small">{{ entry }}</p>
        </ShortList>
      </section>
      <section
        v-for="{ title, conflict, items } in groups"
        :key="title"
        class="section"
        :aria-label="title"
      >
        <div class="heading row">
          <h2 class="ellipsis" :title>{{ title }}</h2>
          <button class="link small" @click="choose(items, 'mine')">
            {{ conflict ? 'All mine' : 'None' }}
          </button>
          <button class="link small" @click="choose(items, 'theirs')">
            {{ conflict ? 'All theirs' : 'All' }}
          </button>
        </div>
        <ShortList v-slot="{ entry }" :entries="items"><MergeItem :item="entry" /></ShortList>
      </section>
    </div>
    <section class="section foot">
      <MarkLegend v-if="!showMerged" brief />
      <ChoiceButtons
        v-model="showMerged"
        label="Show"
        :choices="[
          [false, 'Differences'],
          [true, 'Result'],
        ]"
      />
      <button v-if="openConflicts[0]" class="link" @click="focusOn(openConflicts[0])">
        {{ counted(openConflicts.length, 'conflict') }} to choose: show the next
      </button>
      <div class="row">
        <button class="button grow" @click="endMerge">Cancel</button>
        <button class="button primary grow" :disabled="!canMerge()" @click="applyMerge">
          Merge
        </button>
      </div>
    </section>
  </template>
</template>

<style scoped>
.section {
  overflow-wrap: anywhere;
}
.head,
.foot {
  gap: 0.3rem;
  padding-block: 0.4rem;
}
.options {
  display: grid;
  gap: 0.5rem;
}
.heading {
  min-height: 0;
  gap: 0.7rem;
}
.foot {
  flex: none;
  border-top: 2px solid var(--accent);
  border-bottom: 0;
  background: var(--raised);
}
</style>
