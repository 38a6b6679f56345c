<script setup lang="ts">
import { CONTROLS } from './panels.ts';
import PanelTabs from './PanelTabs.vue';
import { tabs } from './tabs.ts';
</script>

<template>
  <PanelTabs v-model="tabs.controls" :panels="CONTROLS" />
</template>
