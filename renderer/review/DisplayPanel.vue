<script setup lang="ts">
import LayerSettings from '../layers/LayerSettings.vue';
import { selectedLayer } from '../project/state.ts';
</script>

<template>
  <div class="scrolling"><LayerSettings v-if="selectedLayer" :layer="selectedLayer" /></div>
</template>
