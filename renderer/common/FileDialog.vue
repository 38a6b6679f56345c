<script setup lang="ts">
import { ArrowUp, File, Folder as FolderIcon } from '@lucide/vue';
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { Folder } from '../../core/api/contract.ts';
import { PURPOSES, type Purpose } from '../../core/api/purposes.ts';
import { messageOf } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { call } from '../api/call.ts';
import IconButton from './IconButton.vue';
import ModalFrame from './ModalFrame.vue';

const props = defineProps<{ purpose: Purpose; start: string; suggestion: string }>();
const emit = defineEmits<{ close: [choice?: { folder: string; paths: string[] }] }>();
const { title, extensions, saves, several, folder: wantsFolder } = PURPOSES[props.purpose];

const folder = shallowRef<Folder>();
const chosen = ref<string[]>([]);
const typed = ref(props.suggestion);
const problem = ref('');
const showsAll = ref(false);

const entries = computed(() =>
  (folder.value?.entries ?? []).filter(
    ({ name, isFolder }) =>
      isFolder || showsAll.value || extensions.some((e) => name.toLowerCase().endsWith(`.${e}`)),
  ),
);

async function enter(path: string): Promise<void> {
  try {
    folder.value = await call('listFolder', { path });
    [chosen.value, problem.value] = [[], ''];
  } catch (error) {
    problem.value = messageOf(error);
  }
}

function pick({ name, path, isFolder }: Folder['entries'][number]): void {
  if (isFolder) void enter(path);
  else if (saves) typed.value = name;
  else if (chosen.value.includes(path)) chosen.value = chosen.value.filter((each) => each !== path);
  else chosen.value = [...(several ? chosen.value : []), path];
}

function finish(): void {
  if (!folder.value) return;
  const { path, separator } = folder.value;
  const name = typed.value.trim();
  const whole = /^([a-z]:)?[\\/]/i.test(name) ? name : path + separator + name;
  const clicked = wantsFolder && !name ? [path] : chosen.value;
  emit('close', { folder: path, paths: name ? [...clicked, whole] : clicked });
}

onMounted(() => enter(props.start));
</script>

<template>
  <ModalFrame
    :title
    wide
    :verb="saves ? 'Save' : 'Open'"
    :disabled="!folder || (!wantsFolder && !typed.trim() && chosen.length === 0)"
    @close="emit('close')"
    @submit="finish()"
  >
    <label class="field">
      <span>{{ extensions.length ? 'File name' : 'Folder' }}</span>
      <input
        v-model="typed"
        :placeholder="
          saves
            ? ''
            : `Type a name or a path, or ${wantsFolder ? 'go into the folder' : 'click files'} below`
        "
      />
    </label>
    <div class="row">
      <IconButton
        :icon="ArrowUp"
        label="Folder above"
        :disabled="!folder?.parent"
        @click="enter(folder?.parent ?? '')"
      />
      <span class="grow ellipsis muted" :title="folder?.path">{{ folder?.path }}</span>
      <select
        v-if="folder && folder.roots.length > 1"
        aria-label="Served folders"
        value=""
        @change="enter(($event.target as HTMLSelectElement).value)"
      >
        <option value="" disabled>Served folders</option>
        <option v-for="root in folder.roots" :key="root">{{ root }}</option>
      </select>
    </div>
    <div class="entries">
      <button
        v-for="entry in entries"
        :key="entry.path"
        type="button"
        class="item"
        :aria-pressed="chosen.includes(entry.path)"
        @click="$event.detail < 2 && pick(entry)"
        @dblclick="entry.isFolder || saves || !chosen.includes(entry.path) || finish()"
      >
        <component :is="entry.isFolder ? FolderIcon : File" class="muted" />
        <span class="grow ellipsis">{{ entry.name }}</span>
        <span v-if="!entry.isFolder" class="muted">{{ byteSize(entry.bytes) }}</span>
      </button>
      <p v-if="folder && entries.length === 0" class="empty">
        {{
          extensions.length
            ? 'No matching file is in this folder.'
            : 'There is no folder in this one.'
        }}
      </p>
    </div>
    <label v-if="!saves && extensions.length > 0" class="row">
      <input v-model="showsAll" type="checkbox" /><span>Show all files, whatever their ending</span>
    </label>
    <p v-if="problem" class="error">{{ problem }}</p>
  </ModalFrame>
</template>

<style scoped>
.entries {
  height: 40vh;
  padding: 0.25rem;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sunken);
}
.item {
  padding-inline: 0.5rem;
}
select {
  width: 10rem;
}
</style>
