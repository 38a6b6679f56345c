<script setup lang="ts">
import { CalendarCheck, Download, Drill, FileText, Route, Scan, Skull } from '@lucide/vue';
import type { Component } from 'vue';
import { PLAN_STEPS, type PlanView } from '../../core/project/plan-view.ts';
import TextButton from '../common/TextButton.vue';
import LayerSettings from '../layers/LayerSettings.vue';
import { selectedLayer } from '../project/state.ts';
import ToolButtons from '../viewer/ToolButtons.vue';
import { tool, VIEW_TOOLS } from '../viewer/tools.ts';
import { EXPORT, SHEET } from './actions.ts';
import ApproachPanel from './ApproachPanel.vue';
import ArmPanel from './ArmPanel.vue';
import BonePanel from './BonePanel.vue';
import ChamberPanel from './ChamberPanel.vue';
import ChancePanel from './ChancePanel.vue';
import EntryPanel from './EntryPanel.vue';
import FiducialPanel from './FiducialPanel.vue';
import FramePanel from './FramePanel.vue';
import HazardPanel from './HazardPanel.vue';
import LandmarkPanel from './LandmarkPanel.vue';
import LookPanel from './LookPanel.vue';
import SkullPanel from './SkullPanel.vue';
import { plan, settings, trajectory } from './state.ts';
import TargetPanel from './TargetPanel.vue';
import { LANDMARK, PLAN_TOOLS } from './tools.ts';

const STEPS: Record<PlanView['step'], [icon: Component, ...panels: Component[]]> = {
  Skull: [Skull, SkullPanel, LookPanel],
  Frame: [Scan, LandmarkPanel, FramePanel],
  Path: [Route, TargetPanel, ApproachPanel, EntryPanel, HazardPanel, ChancePanel],
  Hardware: [Drill, ChamberPanel, BonePanel, ArmPanel],
  Day: [CalendarCheck, FiducialPanel],
};
</script>

<template>
  <template v-if="plan">
    <div class="section">
      <div class="steps" role="group" aria-label="Steps">
        <button
          v-for="step in PLAN_STEPS"
          :key="step"
          class="tile"
          :aria-pressed="step === settings.step"
          @click="settings.step = step"
        >
          <component :is="STEPS[step][0]" />{{ step }}
        </button>
      </div>
    </div>
    <div class="section tools">
      <ToolButtons :tools="PLAN_TOOLS" compact />
      <p
        v-if="!VIEW_TOOLS.includes(tool)"
        class="small"
        :class="tool === LANDMARK ? 'link' : 'muted'"
        role="status"
      >
        {{ tool.hint }}
      </p>
    </div>
    <div :key="`${settings.step} ${plan.id}`" class="scrolling">
      <component
        :is="panel"
        v-for="(panel, n) in STEPS[settings.step].slice(1)"
        :key="`${n} ${trajectory?.id}`"
        :plan
      />
      <LayerSettings
        v-if="selectedLayer && ['Skull', 'Frame'].includes(settings.step)"
        :layer="selectedLayer"
      />
    </div>
    <footer class="row">
      <TextButton class="button primary grow" :action="SHEET"><FileText />Sheet…</TextButton>
      <TextButton class="button grow" :action="EXPORT"><Download />Export…</TextButton>
    </footer>
  </template>
  <LayerSettings v-else-if="selectedLayer" :layer="selectedLayer" />
</template>

<style scoped>
.steps {
  display: grid;
  grid-auto-columns: minmax(max-content, 1fr);
  grid-auto-flow: column;
  margin: -0.2rem -0.3rem;
}
.tools {
  gap: 0.2rem;
  padding-block: 0.25rem;
}
.link {
  white-space: normal;
}
footer {
  padding: 0.5rem 0.75rem;
  border-top: 1px solid var(--line);
}
</style>
