<script setup lang="ts">
import { computedAsync } from '@vueuse/core';
import { ref, watch } from 'vue';
import { messageOf } from '../../../core/problem.ts';
import { piecesOf } from '../../../core/project/surface.ts';
import { keyOf } from '../../../core/provenance/record.ts';
import { call, reviewFile } from '../../api/call.ts';
import { allStored } from '../../project/edits.ts';
import { history, moment, project, selectedLayer, surfaces } from '../../project/state.ts';
import { RELEASE } from './actions.ts';
import { copyMethods } from './copying.ts';
import RecordEntries from './RecordEntries.vue';

/** Shapes and overlays have no place in the layer list, so they are chosen here. */
const subject = ref<number>();
watch(
  [() => selectedLayer.value?.id, surfaces],
  ([layer]) => (subject.value = layer ?? piecesOf(surfaces.value).at(0)?.id),
  { immediate: true },
);

/** A text says why there is none. */
const told = computedAsync(async () => {
  const [layer] = [subject.value, history.value, moment.value, project.value];
  if (!layer) return 'Select a layer to see where it came from.';
  await allStored();
  return call('provenance', { layer }).catch(messageOf);
}, '');
</script>

<template>
  <div class="scrolling sources" role="region" aria-label="Sources">
    <div v-if="!reviewFile && surfaces.length > 0" class="section">
      <select v-model="subject" aria-label="Sources of">
        <option v-if="selectedLayer" :value="selectedLayer.id">{{ selectedLayer.name }}</option>
        <optgroup v-for="surface in surfaces" :key="surface.id" :label="surface.name">
          <option v-for="{ id, name } in piecesOf([surface])" :key="id" :value="id">
            {{ name }}
          </option>
        </optgroup>
      </select>
    </div>
    <p v-if="typeof told === 'string'" class="empty">{{ told }}</p>
    <template v-else>
      <section class="section">
        <h3>{{ told.layers[0].name }}</h3>
        <RecordEntries :record="told.layers[0]" />
      </section>
      <section v-if="told.layers.length > 1" class="section">
        <div class="heading"><h2>Made from</h2></div>
        <details v-for="record in told.layers.slice(1)" :key="keyOf(record)">
          <summary>{{ record.name }}</summary>
          <RecordEntries :record />
        </details>
      </section>
      <section class="section">
        <div class="heading">
          <h2>Methods</h2>
          <button class="button" @click="copyMethods(told)">Copy</button>
        </div>
        <p>{{ told.methods }}</p>
        <p v-for="each in told.references" :key="each" class="muted small">{{ each }}</p>
      </section>
      <div v-if="!reviewFile && RELEASE.enabled?.()" class="section">
        <button class="button" @click="RELEASE.run()">{{ RELEASE.title }}</button>
      </div>
    </template>
  </div>
</template>

<style scoped>
.sources {
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
