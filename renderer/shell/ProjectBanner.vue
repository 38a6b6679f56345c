<script setup lang="ts">
import { computed } from 'vue';
import { damageIn } from '../../core/project/damage.ts';
import { counted } from '../../core/wording.ts';
import { reviewFile } from '../api/call.ts';
import { store, storeFailure, unstored } from '../project/edits.ts';
import { saveProjectAs } from '../project/opening.ts';
import { checkProject } from '../project/recovering.ts';
import FileBanner from '../review/file/FileBanner.vue';
import { moment, project, superseded } from '../project/state.ts';
import MomentBanner from '../review/history/MomentBanner.vue';

const flaw = computed(() => damageIn(project.value?.readOnly));
const reload = (): void => location.reload();
</script>

<template>
  <FileBanner v-if="reviewFile" :about="reviewFile" />
  <div v-else-if="superseded" class="row banner warning" role="alert">
    <span class="grow">Earbar is now open in another tab, so this one no longer edits.</span>
    <button class="button" @click="reload">Work here</button>
  </div>
  <div v-else-if="flaw" class="row banner error" role="alert">
    <span class="grow">
      This project is damaged, so it is shown read-only. {{ flaw }}
      <template v-if="unstored"
        >Recovering takes along {{ counted(unstored, 'edit') }} not yet stored.</template
      >
    </span>
    <button class="button" @click="checkProject()">Check and recover…</button>
  </div>
  <div v-else-if="storeFailure" class="row banner error" role="alert">
    <span class="grow"
      >Not stored: {{ counted(unstored, 'edit') }}, still held in this window.
      {{ storeFailure }}</span
    >
    <button class="button" @click="store">Retry</button>
    <button class="button" @click="saveProjectAs">Save elsewhere…</button>
  </div>
  <MomentBanner v-else-if="moment" :moment />
  <div v-else-if="project?.readOnly" class="row banner warning" role="alert">
    <span class="grow">This project is shown read-only. {{ project.readOnly }}</span>
    <button class="button" @click="saveProjectAs">Save a copy…</button>
  </div>
</template>

<style scoped>
.banner {
  padding: 0.35rem 0.75rem;
  border-bottom: 1px solid;
  background: var(--raised);
  overflow-wrap: anywhere;
}
.button {
  flex: none;
  color: var(--text);
}
</style>
