<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { parsePoint } from '../../core/geometry/coordinates.ts';
import { describeRoute, routeBetween } from '../../core/library/routes.ts';
import { messageOf } from '../../core/problem.ts';
import { rounded } from '../../core/wording.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';
import { editable, project, stack, surfaces } from '../project/state.ts';
import { cursorMm } from '../viewer/navigation.ts';
import type { Carrying } from './pairs.ts';
import { chosenName, library, templateChoices } from './state.ts';

const emit = defineEmits<{ close: [choice?: Carrying] }>();

type Subject = Pick<Carrying, 'layer' | 'surface'> | null;
const subjects: [Subject, string][] = [[null, 'A coordinate']];
if (editable.value) {
  for (const { id, name } of stack.value.toReversed()) subjects.push([{ layer: id }, name]);
  for (const { id, name } of surfaces.value) subjects.push([{ surface: id }, `${name} (surface)`]);
}

const written = (worldMm: number[]): string => worldMm.map((mm) => rounded(mm, 2)).join(', ');
const { pairs } = library.value;
const first =
  pairs.find(({ moving, fixed }) => [moving, fixed].includes(chosenName.value)) ?? pairs.at(0);
const ends = [first?.moving ?? '', first?.fixed ?? ''];
const [from, to] = (ends[1] === chosenName.value ? ends.toReversed() : ends).map((name) =>
  ref(name),
);
const [chosen, typed] = [ref(0), ref(project.value ? written(cursorMm.value) : '')];
const answer = ref({ text: '', warning: '' });

const way = computed(() => {
  try {
    const legs = routeBetween(pairs, from.value, to.value);
    return { route: describeRoute(from.value, legs), problem: '' };
  } catch (error) {
    return { route: '', problem: messageOf(error) };
  }
});

/** An answer must never stand beside another question. */
const question = computed(() => JSON.stringify([from.value, to.value, typed.value, chosen.value]));
watchEffect(() => question.value && (answer.value = { text: '', warning: '' }));

async function finish(): Promise<void> {
  const [[subject], asked] = [subjects[chosen.value], question.value];
  const request = { from: from.value, to: to.value };
  if (subject) return emit('close', { ...request, ...subject });
  const given = await runJob('Carrying', async (job) =>
    call('carryPoint', { job, ...request, worldMm: parsePoint(typed.value) }),
  ).then(
    ({ worldMm, warnings }) => ({ text: written(worldMm), warning: warnings.join(' ') }),
    (error: unknown) => ({ text: '', warning: messageOf(error) }),
  );
  if (asked === question.value) answer.value = given;
}
</script>

<template>
  <ModalFrame
    title="Carry between templates"
    :verb="first && 'Carry'"
    :disabled="!way.route"
    @close="emit('close')"
    @submit="finish"
  >
    <p v-if="!first" class="muted">
      No templates are paired yet. Pair two under File, Template library.
    </p>
    <template v-else>
      <div class="field">
        <span>What</span>
        <ChoiceSelect
          v-model="chosen"
          label="What"
          :choices="subjects.map(([, text], n) => [n, text])"
        />
      </div>
      <div class="field">
        <span>From</span><ChoiceSelect v-model="from" label="From" :choices="templateChoices" />
      </div>
      <div class="field">
        <span>To</span><ChoiceSelect v-model="to" label="To" :choices="templateChoices" />
      </div>
      <p :class="way.route ? 'muted' : 'warning'">{{ way.route || way.problem }}</p>
      <template v-if="chosen === 0">
        <label class="field">
          <span>RAS mm</span><input v-model="typed" placeholder="x, y, z" />
        </label>
        <div class="field">
          <span>Result</span>
          <output aria-label="Result">{{ answer.text && `${answer.text} in ${to}` }}</output>
        </div>
        <p v-if="answer.warning" class="warning">{{ answer.warning }}</p>
      </template>
    </template>
  </ModalFrame>
</template>

<style scoped>
output {
  padding-left: 0.55rem;
  font-weight: 600;
  user-select: text;
}
</style>
