<script setup lang="ts">
import { onUnmounted } from 'vue';
import { counted } from '../../core/wording.ts';
import { cuts, drawingCuts, endCut, openPointsMm, takeBackPoint } from './cuts.ts';
import { scene } from './settings.ts';

onUnmounted(() => (drawingCuts.value = false));
</script>

<template>
  <div class="field">
    <span>Cuts</span>
    <div class="row">
      <output class="grow" aria-label="Cuts">{{
        cuts.length ? `${counted(cuts.length, 'cut')}` : 'None drawn'
      }}</output>
      <button class="button" :class="{ primary: drawingCuts }" @click="drawingCuts = !drawingCuts">
        {{ drawingCuts ? 'Done' : 'Draw' }}
      </button>
    </div>
  </div>
  <template v-if="drawingCuts">
    <p class="muted small">
      Click points on the cortex, inflated or not. A cut runs on to the map's edge.
    </p>
    <div class="row">
      <button class="button grow" :disabled="!openPointsMm.length" @click="endCut">Next cut</button>
      <button class="button grow" :disabled="!cuts.length" @click="takeBackPoint">Back</button>
      <button class="button grow" :disabled="!cuts.length" @click="scene.cuts = []">Clear</button>
    </div>
  </template>
</template>
