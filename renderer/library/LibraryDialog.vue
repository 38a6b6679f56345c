<script setup lang="ts">
import { Download, FileArchive, FolderPlus, TriangleAlert } from '@lucide/vue';
import ModalFrame from '../common/ModalFrame.vue';
import type { Outcome } from './actions.ts';
import { askToDownload, DOWNLOAD } from './downloading.ts';
import { addByDialog, remove } from './keeping.ts';
import OpenControls from './OpenControls.vue';
import PairList from './PairList.vue';
import { chosen, chosenName, library } from './state.ts';
import TemplateFacts from './TemplateFacts.vue';

defineProps<{ verb?: string }>();
const emit = defineEmits<{ close: [outcome?: Outcome] }>();

function removeChosen(): void {
  const listing = chosen.value;
  if (listing) emit('close', () => remove(listing));
}
</script>

<template>
  <ModalFrame title="Template library" wide @close="emit('close')">
    <div class="columns">
      <div class="side">
        <div class="list" role="group" aria-label="Templates">
          <button
            v-for="{ name, problem } in library.templates"
            :key="name"
            type="button"
            class="item"
            :title="name"
            :aria-pressed="name === chosen?.name"
            @click="chosenName = name"
          >
            <span class="grow ellipsis">{{ name }}</span>
            <TriangleAlert v-if="problem" class="warning" />
          </button>
          <p v-if="!chosen" class="empty">No template yet.</p>
        </div>
        <button type="button" class="button" @click="emit('close', askToDownload)">
          <Download />{{ DOWNLOAD.title }}
        </button>
        <button type="button" class="button" @click="emit('close', () => addByDialog('template'))">
          <FolderPlus />Add a folder…
        </button>
        <button
          type="button"
          class="button"
          @click="emit('close', () => addByDialog('templateArchive'))"
        >
          <FileArchive />Add a .tgz or .zip…
        </button>
      </div>
      <div v-if="chosen" class="side">
        <div class="details">
          <TemplateFacts :listing="chosen" />
          <PairList
            v-if="!verb && !chosen.problem"
            :key="chosen.name"
            :name="chosen.name"
            @aside="emit('close', $event)"
          />
        </div>
        <div class="row">
          <button type="button" class="button" @click="removeChosen">Remove…</button>
          <span class="grow" />
          <button
            v-if="verb"
            type="button"
            class="button primary"
            :disabled="!!chosen.problem"
            @click="emit('close', chosen.name)"
          >
            {{ verb }}
          </button>
          <OpenControls v-else :key="chosen.name" :listing="chosen" @opened="emit('close')" />
        </div>
      </div>
      <div v-else class="invitation muted">
        <p>
          Add a template once, and it is a click away in the app and a name on the command line.
        </p>
        <p>
          Earbar recognises NMT v1 and v2, D99, MEBRAINS, Yerkes19, INIA19 and 112RM-SL. For any
          other, it asks what each file is.
        </p>
      </div>
    </div>
  </ModalFrame>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 13.5rem minmax(0, 1fr);
  gap: 1.1rem;
  height: min(34rem, 68vh);
}
.side {
  display: flex;
  flex-direction: column;
  gap: 0.5rem;
  min-height: 0;
}
.side > .button {
  flex: none;
  justify-content: start;
}
.list,
.details {
  flex: 1;
  overflow: hidden auto;
}
.list {
  padding: 0.25rem;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sunken);
}
.item {
  padding-inline: 0.5rem;
}
.invitation {
  display: grid;
  place-content: center;
  gap: 0.8rem;
  padding-inline: 3rem;
}
</style>
