<script setup lang="ts">
import RegionPanel from '../segment/RegionPanel.vue';
import { showRegions } from '../segment/surveying.ts';
import TablePanel from './TablePanel.vue';
</script>

<template>
  <RegionPanel v-if="showRegions" />
  <TablePanel v-else />
</template>
