<script setup lang="ts">
import {
  Bookmark,
  BookmarkPlus,
  ChevronDown,
  ChevronLeft,
  ChevronRight,
  Pencil,
} from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { describeSitting } from '../../../core/history/timeline.ts';
import ActionButton from '../../common/ActionButton.vue';
import IconButton from '../../common/IconButton.vue';
import NumberInput from '../../common/NumberInput.vue';
import { history, layers, project, surfaces, travelling } from '../../project/state.ts';
import { EARLIER, LATER, NAME_VERSION, nameVersion } from './actions.ts';
import SittingSteps from './SittingSteps.vue';
import { currentStep, firstStep, lastStep, refreshTimeline } from './timeline.ts';
import { showStep, showTypedStep, sittings, versions } from './timeline.ts';

const SITTINGS_AT_ONCE = 100;

/** The first step of the sitting that is open. */
const open = ref<number | null>(null);
const page = ref(0);
const newestFirst = computed(() => sittings.value.toReversed());
const listed = computed(() =>
  newestFirst.value.slice(page.value * SITTINGS_AT_ONCE, (page.value + 1) * SITTINGS_AT_ONCE),
);

// Opening a file is a step too, but leaves `history` as it is.
watch(
  [history, layers, surfaces, project],
  () => travelling.value || !project.value || refreshTimeline(),
  {
    immediate: true,
  },
);
watch(
  [currentStep, travelling],
  ([step, underWay]) => {
    const at = newestFirst.value.findIndex(({ first }) => first <= step);
    if (underWay || at < 0) return;
    [open.value, page.value] = [newestFirst.value[at].first, Math.floor(at / SITTINGS_AT_ONCE)];
  },
  { immediate: true },
);
</script>

<template>
  <div class="section">
    <div class="row">
      <span class="muted">Step</span>
      <NumberInput
        class="step"
        label="Step"
        :model-value="currentStep"
        @update:model-value="showTypedStep"
        @focusin="($event.target as HTMLInputElement).select()"
      />
      <span class="grow" />
      <ActionButton :icon="ChevronLeft" :action="EARLIER" />
      <ActionButton :icon="ChevronRight" :action="LATER" />
      <ActionButton :icon="BookmarkPlus" :action="NAME_VERSION" />
    </div>
    <input
      type="range"
      aria-label="Timeline"
      :title="`Step ${currentStep} of ${lastStep}`"
      :min="firstStep"
      :max="lastStep"
      :value="currentStep"
      @input="showStep(($event.target as HTMLInputElement).valueAsNumber)"
    />
  </div>
  <div class="scrolling">
    <section v-if="versions[0]" class="section list" aria-label="Versions">
      <div v-for="{ name, revision } in versions.toReversed()" :key="revision" class="row">
        <button
          class="item grow"
          :aria-pressed="revision === currentStep"
          :title="name"
          @click="showStep(revision)"
        >
          <Bookmark class="muted" />
          <span class="grow ellipsis">{{ name }}</span>
          <span class="small muted">step {{ revision }}</span>
        </button>
        <IconButton
          :icon="Pencil"
          :label="`Rename ${name}`"
          :disabled="!NAME_VERSION.enabled?.()"
          @click="nameVersion(revision)"
        />
      </div>
    </section>
    <section :key="project?.id" class="section list" aria-label="Sittings">
      <button v-if="page > 0" class="link" @click="page--">Later sittings</button>
      <template v-for="sitting in listed" :key="sitting.first">
        <button
          class="item sitting"
          :aria-expanded="open === sitting.first"
          @click="open = open === sitting.first ? null : sitting.first"
        >
          <component :is="open === sitting.first ? ChevronDown : ChevronRight" class="muted" />
          <span class="grow">
            <strong class="ellipsis">{{ sitting.author }}</strong>
            <span class="small muted ellipsis" :title="describeSitting(sitting)">{{
              describeSitting(sitting)
            }}</span>
          </span>
        </button>
        <SittingSteps v-if="open === sitting.first" :sitting />
      </template>
      <button v-if="listed[0] && listed.at(-1) !== sittings[0]" class="link" @click="page++">
        Earlier sittings
      </button>
    </section>
  </div>
</template>

<style scoped>
.step {
  width: 5.6rem;
}
.list {
  gap: 0;
  padding: 0.35rem 0.5rem;
}
.list:last-child {
  border: 0;
}
.item.grow {
  padding-right: 0.4rem;
}
.sitting {
  height: 2.9rem;
}
.sitting .ellipsis {
  display: block;
}
strong {
  font-weight: 600;
}
</style>
