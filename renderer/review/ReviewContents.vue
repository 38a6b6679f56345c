<script setup lang="ts">
import { CONTENTS } from './panels.ts';
import PanelTabs from './PanelTabs.vue';
import { tabs } from './tabs.ts';
</script>

<template>
  <PanelTabs v-model="tabs.contents" :panels="CONTENTS" />
</template>
