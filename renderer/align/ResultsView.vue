<script setup lang="ts">
import { CirclePlay, FilePlus, FolderPlus, X } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import IconButton from '../common/IconButton.vue';
import TextButton from '../common/TextButton.vue';
import { OPEN } from '../project/actions.ts';
import { maximised } from '../viewer/navigation.ts';
import ViewFrame from '../viewer/ViewFrame.vue';
import { ADD_ANIMAL, ADD_RESULT, ADD_RESULT_FOLDER, ADD_TEMPLATE } from './actions.ts';
import { FROM_LIBRARY } from './actions.ts';
import { loneDemoHead } from './adding.ts';
import { hasPair, scan } from './draft.ts';
import MeasureTable from './MeasureTable.vue';
import ResultFigures from './ResultFigures.vue';
import { discard, isKept, ranked, show, shown, stage } from './results.ts';
import { start } from './start.ts';
import VerdictIcon from './VerdictIcon.vue';
</script>

<template>
  <ViewFrame class="results" which="3D" title="Results" detail="" :pixel-mm="0">
    <div v-if="!hasPair" class="body invitation">
      <p v-if="!scan">Open a scan, and choose it on the left.</p>
      <p v-else>
        Choose a template for {{ scan.name }}: one from the library, a folder, or another image of
        this project.
      </p>
      <TextButton v-if="!scan" class="button primary" :action="OPEN" />
      <TextButton
        v-else
        class="button"
        :class="{ primary: !loneDemoHead() }"
        :action="FROM_LIBRARY"
      />
      <TextButton v-if="scan" class="button" :action="ADD_TEMPLATE" />
      <TextButton v-if="loneDemoHead()" class="button primary" :action="ADD_ANIMAL" />
    </div>
    <div v-else-if="ranked.length === 0" class="body invitation muted">
      <p>The slices show the scan in the template's space. Run aligns it, whatever its pose.</p>
      <p>Each result is ranked here, beside any that other programs made.</p>
    </div>
    <div v-else class="body">
      <ol aria-label="Ranking">
        <li
          v-for="({ result, verdict, quality }, n) in ranked"
          :key="result.outcome.title"
          class="row"
        >
          <button
            class="item grow"
            :aria-pressed="result === shown && !stage"
            @click="show(result)"
          >
            <span class="muted rank">{{ n + 1 }}</span>
            <VerdictIcon :verdict />
            <span class="grow ellipsis" :title="result.outcome.title">{{
              result.outcome.title
            }}</span>
            <span v-if="isKept(result)" class="muted">kept</span>
            <span title="Mean score">{{ quality.score.toFixed(3) }}</span>
          </button>
          <IconButton
            :icon="X"
            :label="`Dismiss ${result.outcome.title}`"
            @click="discard(result)"
          />
        </li>
      </ol>
      <button class="item start" :aria-pressed="!shown && !stage" @click="show(null)">
        <span class="rank" /><CirclePlay class="muted" />
        {{ start.title }}
      </button>
      <ResultFigures v-if="shown?.outcome.assessment" :assessment="shown.outcome.assessment" />
      <MeasureTable :wide="maximised === '3D'" />
    </div>
    <template #buttons
      ><ActionButton :icon="FilePlus" :action="ADD_RESULT" /><ActionButton
        :icon="FolderPlus"
        :action="ADD_RESULT_FOLDER"
    /></template>
  </ViewFrame>
</template>

<style scoped>
.view.results {
  --shade: transparent;
  background: var(--panel);
  text-shadow: none;
}
.results :deep(.buttons) {
  background: none;
}
.body {
  position: absolute;
  inset: 2.3rem 0 0;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 0.6rem;
  padding: 0 0.3rem 0.6rem;
  overflow: auto;
}
.invitation {
  align-content: center;
  justify-items: center;
  padding: 0 1.5rem 2.3rem;
  text-align: center;
}
.invitation p {
  max-width: 24rem;
  overflow-wrap: anywhere;
}
ol {
  padding: 0;
}
li {
  gap: 0;
}
.item {
  padding-inline: 0.35rem;
}
.start {
  width: calc(100% - 1.8rem);
  margin-top: -0.6rem;
}
.rank {
  min-width: 0.8rem;
}
</style>
