<script setup lang="ts">
import { Brain, FileClock, FileText, FolderOpen, Trash2 } from '@lucide/vue';
import { onMounted, shallowRef } from 'vue';
import type { RecentProject } from '../../core/api/contract.ts';
import { call } from '../api/call.ts';
import { confirmAction } from '../common/dialogs.ts';
import IconButton from '../common/IconButton.vue';
import WelcomeTemplates from '../library/WelcomeTemplates.vue';
import { openByDialog, openDemo, openFiles } from '../project/opening.ts';
import { switching } from '../project/state.ts';

const recent = shallowRef<RecentProject[]>([]);
const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

async function refresh(): Promise<void> {
  recent.value = await call('recentProjects', {});
}

async function discard({ name, path }: RecentProject): Promise<void> {
  const text =
    'Its layers and all its edits are deleted for good. The files it was made from stay.';
  if (!(await confirmAction(`Discard the unnamed work on ${name}?`, text, 'Discard'))) return;
  await call('discardUnnamed', { path });
  await refresh();
}

onMounted(refresh);
</script>

<template>
  <main>
    <div class="page">
      <div class="row name">
        <img src="../icon.svg" alt="" />
        <div>
          <h1>Earbar</h1>
          <p class="muted">Curate macaque brain atlases. Every edit is stored as you make it.</p>
        </div>
      </div>
      <div class="drop">
        <p>Drop images, a DICOM folder, atlases, label tables or a project here</p>
        <div class="row">
          <button class="button primary" :disabled="switching" @click="openByDialog()">
            <FolderOpen />Open…
          </button>
          <button class="button" :disabled="switching" @click="openDemo">
            <Brain />Try the synthetic demo
          </button>
        </div>
      </div>
      <WelcomeTemplates />
      <section aria-label="Recent work">
        <div class="heading"><h2>Recent work</h2></div>
        <div v-for="each in recent" :key="each.path" class="row">
          <button
            class="item"
            :title="each.path"
            :disabled="switching"
            @click="openFiles({ paths: [each.path], uploads: [] })"
          >
            <component :is="each.unnamed ? FileClock : FileText" class="muted" />
            <span class="ellipsis">{{ each.name }}</span>
            <span class="grow ellipsis" :class="each.unnamed ? 'warning' : 'muted'">{{
              each.unnamed ? 'unnamed work' : each.path
            }}</span>
            <span class="muted date">{{ when.format(each.modified) }}</span>
          </button>
          <IconButton
            :class="{ unseen: !each.unnamed }"
            :icon="Trash2"
            :label="`Discard ${each.name}`"
            @click="discard(each)"
          />
        </div>
        <p v-if="recent.length === 0" class="muted">What you open is listed here, named or not.</p>
      </section>
    </div>
  </main>
</template>

<style scoped>
main {
  display: grid;
  overflow: auto;
}
.page {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 1.8rem;
  width: min(46rem, 90%);
  margin: auto;
  padding: 2rem 0;
}
.name {
  gap: 1.1rem;
}
img {
  width: 4.4rem;
}
h1 {
  font-size: 2.1rem;
  line-height: 1.2;
}
.drop {
  display: grid;
  justify-items: center;
  gap: 1.1rem;
  padding: 2.8rem;
  border: 1px dashed #4a5563;
  border-radius: 10px;
  background: var(--panel);
}
.drop p {
  font-size: 1.1rem;
}
.item {
  gap: 0.6rem;
  height: 2.3rem;
  padding-inline: 0.5rem;
}
.date {
  flex: none;
}
.unseen {
  visibility: hidden;
}
</style>
