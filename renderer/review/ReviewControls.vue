<script setup lang="ts">
import CompareNote from './compare/CompareNote.vue';
import { CONTROLS } from './panels.ts';
import PanelTabs from './PanelTabs.vue';
import { tabs } from './tabs.ts';
</script>

<template>
  <PanelTabs v-model="tabs.controls" :panels="CONTROLS" />
  <CompareNote />
</template>
