<script setup lang="ts">
import { useEventListener, useTitle } from '@vueuse/core';
import { onMounted, ref } from 'vue';
import { reviewFile } from './api/call.ts';
import { openDialog } from './common/dialogs.ts';
import NoticeList from './common/NoticeList.vue';
import { unstored } from './project/edits.ts';
import { openDropped, start } from './project/opening.ts';
import { saveView } from './project/showing.ts';
import { project } from './project/state.ts';
import { runShortcut } from './shell/keys.ts';
import MenuBar from './shell/MenuBar.vue';
import { menus } from './shell/menus.ts';
import ProjectBanner from './shell/ProjectBanner.vue';
import StatusBar from './shell/StatusBar.vue';
import WelcomeScreen from './shell/WelcomeScreen.vue';
import WorkspaceFrame from './shell/WorkspaceFrame.vue';

const starting = ref(true);
const filesAbove = ref(false);

onMounted(() => start().finally(() => (starting.value = false)));
// A review file has its title already.
if (!reviewFile) useTitle(() => (project.value ? `${project.value.name} - Earbar` : 'Earbar'));
useEventListener('keydown', (event) => runShortcut(event, Object.values(menus.value).flat(2)));
useEventListener('beforeunload', (event) => {
  void saveView();
  if (unstored.value > 0) event.preventDefault();
});

useEventListener('dragover', (event) => {
  event.preventDefault();
  filesAbove.value = !reviewFile && !!event.dataTransfer?.types.includes('Files');
});
useEventListener('dragleave', (event) => (filesAbove.value &&= event.relatedTarget !== null));
useEventListener('drop', (event) => {
  event.preventDefault();
  filesAbove.value = false;
  if (!reviewFile && event.dataTransfer) void openDropped(event.dataTransfer);
});
</script>

<template>
  <div class="app" :class="{ target: filesAbove }">
    <MenuBar />
    <ProjectBanner />
    <WorkspaceFrame v-if="project" class="body" />
    <p v-else-if="starting" class="body waiting muted">Opening…</p>
    <p v-else-if="reviewFile" class="body waiting error">This review file could not be opened.</p>
    <WelcomeScreen v-else class="body" />
    <StatusBar />
  </div>
  <NoticeList />
  <component
    :is="openDialog.component"
    v-if="openDialog"
    v-bind="openDialog.props"
    @close="openDialog.close"
  />
</template>

<style scoped>
.app {
  display: flex;
  flex-direction: column;
  height: 100vh;
}
.body {
  flex: 1;
  min-height: 0;
}
.waiting {
  display: grid;
  place-items: center;
}
.target::after {
  position: fixed;
  inset: 0;
  border: 3px solid var(--accent);
  background: var(--accent-soft);
  content: '';
  pointer-events: none;
}
</style>
