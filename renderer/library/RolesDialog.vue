<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import type { Survey } from '../../core/api/library.ts';
import { FACT_TITLES, FACTS, isRepeatable, isT1 } from '../../core/library/roles.ts';
import { ROLE_TITLES, ROLES, type Description, type Role } from '../../core/library/roles.ts';
import { messageOf } from '../../core/problem.ts';
import { plain } from '../api/call.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';

const { survey, submit } = defineProps<{
  survey: Survey;
  submit: (description: Description) => Promise<void>;
}>();
const emit = defineEmits<{ close: [] }>();

const VOLUME_ROLES = ROLES.filter((role) => !['surface', 'landmarks', 'other'].includes(role));
const landmarks = survey.texts.filter((file) => /\.(fcsv|json|[ct]sv)$/i.test(file));

function rowsOf(files: string[], roles: Role[]): Row[] {
  const choices: Row['choices'] = [[null, 'Not used']];
  for (const role of roles) choices.push([role, ROLE_TITLES[role]]);
  return files.map((file) => {
    const { role = null, table = '' } = survey.guesses.find((each) => each.file === file) ?? {};
    return { file, role, table, choices };
  });
}

interface Row {
  file: string;
  role: Role | null;
  table: string;
  choices: [Role | null, string][];
}

const rows = reactive([
  ...rowsOf(survey.volumes, VOLUME_ROLES),
  ...rowsOf(landmarks, ['landmarks']),
  ...rowsOf(survey.surfaces, ['surface']),
]);
const tables = ['', ...survey.texts].map((file): [string, string] => [
  file,
  file || 'Its own names',
]);
const said = reactive({ name: survey.name, space: '', origin: '', citation: '', terms: '' });
const [problem, busy] = [ref(''), ref(false)];

const files = computed(() =>
  rows.flatMap(({ file, role, table }) => {
    if (!role) return [];
    const guess = survey.guesses.find((each) => each.file === file && each.role === role);
    return { ...guess, file, role, table: (role === 'atlas' && table) || undefined };
  }),
);

function assign(row: Row, role: Role | null): void {
  for (const other of rows)
    if (role && !isRepeatable(role) && other.role === role) other.role = null;
  row.role = role;
}

async function finish(): Promise<void> {
  [problem.value, busy.value] = ['', true];
  try {
    await submit(plain({ ...said, files: files.value }));
    emit('close');
  } catch (error) {
    [problem.value, busy.value] = [messageOf(error), false];
  }
}
</script>

<template>
  <ModalFrame
    title="Say what each file is"
    wide
    :verb="busy ? 'Adding…' : 'Add'"
    :disabled="busy || !said.name.trim() || !files.some(isT1)"
    @close="emit('close')"
    @submit="finish"
  >
    <p class="muted">
      {{ survey.reason }} Name at least a stripped T1, or a T1 head and a brain mask.
    </p>
    <label class="field"><span>Name</span><input v-model="said.name" /></label>
    <div class="files">
      <div v-for="row in rows" :key="row.file" class="row">
        <span class="grow ellipsis" :class="{ muted: !row.role }" :title="row.file">{{
          row.file
        }}</span>
        <ChoiceSelect
          v-if="row.role === 'atlas' && tables.length > 1"
          v-model="row.table"
          :label="`Table of ${row.file}`"
          :choices="tables"
        />
        <ChoiceSelect
          :label="`Role of ${row.file}`"
          :choices="row.choices"
          :model-value="row.role"
          @update:model-value="assign(row, $event)"
        />
      </div>
      <p v-if="survey.volumes.length === 0" class="empty">It holds no volume.</p>
    </div>
    <div class="facts">
      <label v-for="fact in FACTS" :key="fact" class="field">
        <span>{{ FACT_TITLES[fact] }}</span>
        <input v-model="said[fact]" placeholder="Optional" />
      </label>
    </div>
    <p v-if="problem" class="error" role="alert">{{ problem }}</p>
  </ModalFrame>
</template>

<style scoped>
.files {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.25rem;
  max-height: 36vh;
  padding-block: 0.5rem;
  overflow: hidden auto;
  border-block: 1px solid var(--line);
}
select {
  flex: none;
  width: 13rem;
}
.facts {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.4rem 1.2rem;
}
.error {
  overflow-wrap: anywhere;
}
</style>
