<script setup lang="ts">
import { computed } from 'vue';
import { counted, listed } from '../../../core/wording.ts';
import { activate } from '../../curate/labels.ts';
import { goTo } from '../../viewer/navigation.ts';
import { baseline, baselineIsLater } from './baseline.ts';
import { changes, layerChanges, singled } from './changes.ts';
import MarkLegend from './MarkLegend.vue';
import { showMarks } from './marks.ts';
import ShortList from './ShortList.vue';
import StructureTable from './StructureTable.vue';

const voxels = computed(() => layerChanges.value?.voxels);
const notShown = computed(() => (baselineIsLater.value ? 'added' : 'removed'));
</script>

<template>
  <template v-if="baseline && changes">
    <section v-if="layerChanges" class="section">
      <p v-for="text in layerChanges.warnings" :key="text" class="warning small">{{ text }}</p>
      <p v-if="!layerChanges.partner" class="muted">
        {{ baseline.title }} has no such layer, so all of it counts as
        {{ baselineIsLater ? 'removed' : 'added' }}.
      </p>
      <template v-if="voxels?.structures[0]">
        <div class="row">
          <label class="row grow"
            ><input v-model="showMarks" type="checkbox" />Mark the differences</label
          >
          <button v-if="singled !== null" class="link" @click="singled = null">Mark all</button>
        </div>
        <MarkLegend />
        <StructureTable :structures="voxels.structures" />
        <p v-if="voxels.unchanged" class="muted small">
          The same in both: {{ counted(voxels.unchanged, 'structure') }}.
        </p>
      </template>
      <p v-else-if="voxels" class="muted">No voxel of {{ layerChanges.layer.name }} differs.</p>
    </section>
    <section v-if="layerChanges?.labels[0]" class="section" aria-label="Changed labels">
      <div class="heading"><h2>Labels</h2></div>
      <ShortList v-slot="{ entry }" :entries="layerChanges.labels">
        <button class="entry" @click="entry.change !== notShown && activate(entry.id)">
          {{ entry.name }}<span class="muted small">{{ entry.text }}</span>
        </button>
      </ShortList>
    </section>
    <section v-if="changes.plans[0]" class="section" aria-label="Changed plans">
      <div class="heading"><h2>Plans</h2></div>
      <ShortList v-slot="{ entry }" :entries="changes.plans">
        <button class="entry" @click="entry.targetMm && goTo(entry.targetMm)">
          {{ entry.trajectory === null ? entry.plan : `${entry.plan}: ${entry.trajectory}` }}
          <span class="muted small">{{ entry.text }}</span>
        </button>
      </ShortList>
    </section>
    <p v-if="changes.removedLayers[0]" class="section muted">
      Layers that only {{ baseline.title }} has: {{ listed(changes.removedLayers) }}.
    </p>
  </template>
</template>

<style scoped>
.section {
  overflow-wrap: anywhere;
}
.entry {
  display: grid;
  text-align: left;
}
.entry:hover {
  color: var(--accent);
}
</style>
