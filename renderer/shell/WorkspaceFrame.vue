<script setup lang="ts">
import LayerList from '../layers/LayerList.vue';
import ViewGrid from '../viewer/ViewGrid.vue';
import { shownKey } from './keys.ts';
import { offeredWorkspaces, workspace } from './workspaces.ts';
</script>

<template>
  <div class="workspace">
    <nav aria-label="Workspaces">
      <button
        v-for="({ icon, open }, name) in offeredWorkspaces"
        :key="name"
        class="tile"
        :title="`${open.title} (${shownKey(open)})`"
        :aria-pressed="open.checked?.()"
        @click="open.run()"
      >
        <component :is="icon" />{{ name }}
      </button>
    </nav>
    <aside>
      <LayerList />
      <component :is="workspace.contents" />
    </aside>
    <div class="middle">
      <ViewGrid class="grow" :large="workspace.largeCorner"
        ><component :is="workspace.corner"
      /></ViewGrid>
      <component :is="workspace.drawer" v-if="workspace.drawer" />
    </div>
    <aside><component :is="workspace.controls" /></aside>
  </div>
</template>

<style scoped>
.workspace {
  display: grid;
  grid-template: minmax(0, 1fr) / 4.4rem 19rem minmax(0, 1fr) 19.5rem;
  gap: 1px;
  background: var(--line);
}
nav {
  display: grid;
  align-content: start;
  gap: 0.25rem;
  padding: 0.6rem 0.25rem;
  background: var(--sunken);
}
.middle {
  display: flex;
  flex-direction: column;
  gap: 1px;
}
aside {
  display: flex;
  flex-direction: column;
  min-width: 0;
  background: var(--panel);
}
</style>
