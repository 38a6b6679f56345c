<script setup lang="ts">
import ToolButtons from '../viewer/ToolButtons.vue';
import { tool } from '../viewer/tools.ts';
import { ALIGN_TOOLS } from './actions.ts';
import { hasPair } from './draft.ts';
import InspectPanel from './InspectPanel.vue';
import LandmarkPanel from './LandmarkPanel.vue';
import { LANDMARK } from './landmarks.ts';
import MethodPanel from './MethodPanel.vue';
import { NUDGE } from './nudging.ts';
import PosePanel from './PosePanel.vue';
import RunPanel from './RunPanel.vue';

const { 0: CURSOR } = ALIGN_TOOLS;
</script>

<template>
  <div class="scrolling">
    <section class="section" aria-label="Tools">
      <ToolButtons :tools="ALIGN_TOOLS" />
      <PosePanel v-if="hasPair && tool === NUDGE" />
      <LandmarkPanel v-if="hasPair && tool === LANDMARK" />
      <p v-if="tool !== CURSOR" class="muted small">{{ tool.hint }}</p>
    </section>
    <InspectPanel v-if="hasPair && tool !== LANDMARK" />
    <MethodPanel />
  </div>
  <RunPanel />
</template>
