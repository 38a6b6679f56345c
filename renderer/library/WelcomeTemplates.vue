<script setup lang="ts">
import { LibraryBig } from '@lucide/vue';
import { onMounted } from 'vue';
import { isBusy } from '../api/jobs.ts';
import TextButton from '../common/TextButton.vue';
import { switching } from '../project/state.ts';
import { LIBRARY } from './actions.ts';
import { DOWNLOAD } from './downloading.ts';
import { OPENING, openTemplate } from './keeping.ts';
import { library, refreshLibrary } from './state.ts';

onMounted(refreshLibrary);
</script>

<template>
  <section aria-label="Templates">
    <div class="heading">
      <h2>Templates</h2>
      <span class="grow" />
      <TextButton class="link" :action="DOWNLOAD" />
      <TextButton class="link" :action="LIBRARY" />
    </div>
    <button
      v-for="{ name, space, problem } in library.templates"
      :key="name"
      class="item"
      :title="problem ?? `Open ${name} with its atlases`"
      :disabled="switching || !!problem || isBusy(OPENING)"
      @click="openTemplate(name)"
    >
      <LibraryBig class="muted" />
      <span class="ellipsis">{{ name }}</span>
      <span class="grow ellipsis muted">{{
        problem ? 'cannot be read' : space === name || space === 'unknown' ? '' : space
      }}</span>
    </button>
    <p v-if="library.templates.length === 0" class="muted">
      Add NMT, D99 or another template to the library, and it opens from here with one click.
    </p>
  </section>
</template>

<style scoped>
.link + .link {
  margin-left: 1rem;
}
.item {
  gap: 0.6rem;
  height: 2.3rem;
  padding-inline: 0.5rem;
}
</style>
