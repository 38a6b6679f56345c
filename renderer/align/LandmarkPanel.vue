<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../common/IconButton.vue';
import TextButton from '../common/TextButton.vue';
import { goTo } from '../viewer/navigation.ts';
import { LOAD_LANDMARKS } from './actions.ts';
import { draft, mayDropLandmarks } from './draft.ts';
import { errors, keepLandmarks, pendingMm } from './landmarks.ts';
import { landmarkFit } from './start.ts';

async function clear(): Promise<void> {
  if (await mayDropLandmarks()) keepLandmarks(() => false);
}
</script>

<template>
  <p role="status">
    {{ pendingMm ? 'Now click that place in the template.' : 'Click a landmark in the scan.' }}
  </p>
  <ul v-if="draft.landmarks.length" aria-label="Landmarks">
    <li v-for="({ name, description, fixedMm }, n) in draft.landmarks" :key="n" class="row">
      <button class="item grow" :title="description" @click="goTo(fixedMm)">
        <span class="grow ellipsis"
          >{{ name }} <span class="muted">{{ description }}</span></span
        >
        <span v-if="errors">{{ errors.landmarks[n].errorMm.toFixed(2) }} mm</span>
      </button>
      <IconButton
        :icon="X"
        :label="`Remove pair ${name}`"
        @click="keepLandmarks((each) => each !== n)"
      />
    </li>
  </ul>
  <p v-if="landmarkFit.problem" class="warning small">{{ landmarkFit.problem }}</p>
  <div class="row">
    <span class="grow">{{ errors && `Mean error ${errors.meanMm.toFixed(2)} mm` }}</span>
    <TextButton class="link" :action="LOAD_LANDMARKS">Load…</TextButton>
    <button class="link" :disabled="!draft.landmarks.length" @click="clear">Clear</button>
  </div>
</template>

<style scoped>
ul {
  max-height: 19vh;
  margin-inline: -0.35rem;
  padding: 0;
  overflow: auto;
}
li {
  gap: 0;
}
.item {
  height: 1.8rem;
  padding-inline: 0.35rem;
}
.link + .link {
  margin-left: 0.4rem;
}
</style>
