<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, shallowRef, watch } from 'vue';
import type { Version } from '../../../core/history/timeline.ts';
import { call, reviewFile } from '../../api/call.ts';
import ActionButton from '../../common/ActionButton.vue';
import ChoiceSelect from '../../common/ChoiceSelect.vue';
import { reportError } from '../../common/notices.ts';
import TextButton from '../../common/TextButton.vue';
import { editable, project } from '../../project/state.ts';
import { COMPARE_PROJECT, MERGE, STOP_COMPARING } from './actions.ts';
import { baseline, compareWithRevision, direction, loading } from './baseline.ts';
import ChangeLists from './ChangeLists.vue';
import LayerPair from './LayerPair.vue';
import MergePanel from './MergePanel.vue';
import { beginMerge, merge } from './merging.ts';

const versions = shallowRef<Version[]>([]);

function readVersions(): void {
  if (!reviewFile) call('versions', {}).then((all) => (versions.value = all), reportError);
}
watch(() => project.value?.id, readVersions, { immediate: true });

const source = computed(() => baseline.value?.source);
const path = computed(() => (source.value && 'path' in source.value ? source.value.path : ''));
const revision = computed(() =>
  source.value && 'revision' in source.value ? source.value.revision : null,
);

const choices = computed(() => {
  const earlier = reviewFile?.earlier;
  const named: [number | null, string][] = earlier
    ? [[earlier.revision, earlier.title]]
    : versions.value.toReversed().map((each) => [each.revision, each.name]);
  if (!named.some(([each]) => each === revision.value))
    named.unshift([revision.value, baseline.value?.title ?? 'Choose a version…']);
  return named;
});

// A review file holds one earlier version, so there is nothing to choose first.
if (reviewFile?.earlier && !baseline.value) void compareWithRevision(reviewFile.earlier.revision);
</script>

<template>
  <MergePanel v-if="merge" />
  <div v-else class="scrolling" role="region" aria-label="Comparison" :aria-busy="loading">
    <section class="section">
      <div class="field">
        <span>Against</span>
        <div class="row">
          <ChoiceSelect
            class="grow"
            label="Compare with"
            :choices
            :model-value="revision"
            @pointerenter="readVersions"
            @focus="readVersions"
            @update:model-value="$event !== null && compareWithRevision($event)"
          />
          <ActionButton v-if="baseline" :icon="X" :action="STOP_COMPARING" />
        </div>
      </div>
      <p v-if="loading" class="muted">Reading…</p>
      <p v-if="baseline" class="muted small">{{ direction }}</p>
      <LayerPair v-if="baseline" />
      <button v-if="path" class="button" :disabled="!editable" @click="beginMerge(path)">
        Merge it into this project…
      </button>
      <template v-if="!baseline && !reviewFile">
        <p class="muted small">
          See what has changed since a named version. The History tab names versions, and compares
          with any step.
        </p>
        <TextButton class="button" :action="COMPARE_PROJECT" />
        <TextButton class="button" :action="MERGE" />
      </template>
    </section>
    <ChangeLists />
  </div>
</template>
