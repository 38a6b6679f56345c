<script setup lang="ts">
import { computed, onUnmounted, reactive, ref, shallowRef, watch } from 'vue';
import type { Request } from '../../../core/api/contract.ts';
import type { ReviewSize } from '../../../core/api/review-file.ts';
import type { Version } from '../../../core/history/timeline.ts';
import { messageOf } from '../../../core/problem.ts';
import { MOST_BYTES } from '../../../core/review-file/about.ts';
import { KINDS, lackedBy, wholeChoice, type Choice } from '../../../core/review-file/choice.ts';
import { ROUNDING } from '../../../core/review-file/images.ts';
import { byteSize, listed } from '../../../core/wording.ts';
import { call, plain } from '../../api/call.ts';
import { cancelJob } from '../../api/jobs.ts';
import ChoiceSelect from '../../common/ChoiceSelect.vue';
import ModalFrame from '../../common/ModalFrame.vue';
import NumberInput from '../../common/NumberInput.vue';
import { history, plans, stack, surfaces, view } from '../../project/state.ts';

export type SendWish = Pick<Request<'exportReview'>, 'choice' | 'accepted'>;

const { versions } = defineProps<{ versions: Version[] }>();
const emit = defineEmits<{ close: [wish?: SendWish] }>();

const HEADINGS = { layers: 'Layers', surfaces: 'Surfaces', plans: 'Plans' };

const offer = { layers: stack.value.toReversed(), surfaces: surfaces.value, plans: plans.value };
const [ticked, { revision }] = [reactive(wholeChoice(offer)), history.value];
const before = versions.filter((each) => each.revision < revision).reverse();
const EARLIER: [number | 'step' | null, string][] = [
  [null, 'Nothing'],
  ...before.map((each): [number, string] => [each.revision, each.name]),
  ...(revision > 1 ? [['step', 'A step of the history…'] as ['step', string]] : []),
];
const [compared, step] = [ref(EARLIER[0][0]), ref(revision - 1)];
const hasFloats = offer.layers.some(
  (each) => each.kind === 'image' && each.voxelType.startsWith('float'),
);
const [exact, consents] = [ref(false), ref(false)];

const lacking = computed(
  () =>
    new Map<number | string, string[]>(
      offer.plans.map((plan) => [plan.id, lackedBy(plan, offer, ticked)]),
    ),
);
const settings = computed(() => ({
  earlier: compared.value === 'step' ? Math.round(step.value) : compared.value,
  exact: exact.value,
}));
const choice = computed((): Choice => ({
  ...ticked,
  ...settings.value,
  plans: ticked.plans.filter((id) => !lacking.value.get(id)?.length),
}));

// Everything is measured once, so that a tick changes the size at once.
const [size, failure] = [shallowRef<ReviewSize | null>(null), ref('')];
let job = '';
async function measure(): Promise<void> {
  void cancelJob(job);
  const own = (job = crypto.randomUUID());
  [size.value, failure.value] = [null, ''];
  await call('measureReview', { job, choice: { ...wholeChoice(offer), ...settings.value } }).then(
    (measured) => own === job && (size.value = measured),
    (error: unknown) => own === job && (failure.value = messageOf(error)),
  );
}
watch(settings, measure, { immediate: true });
onUnmounted(() => cancelJob(job));

const isSent = ({ kind, id }: Pick<ReviewSize['items'][number], 'kind' | 'id'>): boolean =>
  choice.value[kind].some((each) => each === id);
const items = computed(() => size.value?.items ?? []);
const bytes = computed(() =>
  items.value.reduce((sum, item) => sum - (isSent(item) ? 0 : item.bytes), size.value?.bytes ?? 0),
);
const terms = computed(() => items.value.filter(isSent).flatMap((item) => item.terms));
const unaccepted = computed(() =>
  terms.value.map(({ id }) => id).filter((id) => !view.value.layers[id]?.noticeAccepted),
);
const obstacle = computed(() => {
  if (ticked.layers.length + ticked.surfaces.length === 0) return 'Choose a layer or a surface.';
  return bytes.value > MOST_BYTES
    ? `A browser opens about ${byteSize(MOST_BYTES)}. Choose less.`
    : failure.value;
});

function sizeOf(kind: string, id: number | string): string {
  const item = items.value.find((each) => each.kind === kind && each.id === id);
  return item ? byteSize(item.bytes) : '';
}
</script>

<template>
  <ModalFrame
    title="Export a review file"
    verb="Export…"
    :disabled="!size || !!obstacle || (unaccepted.length > 0 && !consents)"
    @close="emit('close')"
    @submit="emit('close', plain({ choice, accepted: unaccepted }))"
  >
    <p class="muted">
      One file that opens in any browser, offline. Paths and scanner identifiers are left out. Names
      and remarks are sent as they are.
    </p>
    <div class="offer">
      <template v-for="kind in KINDS" :key="kind">
        <div v-if="offer[kind].length" role="group" :aria-label="HEADINGS[kind]">
          <div class="heading">
            <h2>{{ HEADINGS[kind] }}</h2>
          </div>
          <label v-for="{ id, name } in offer[kind]" :key="id" class="row">
            <input v-if="lacking.get(id)?.length" type="checkbox" :aria-label="name" disabled />
            <input v-else v-model="ticked[kind]" type="checkbox" :aria-label="name" :value="id" />
            <span class="grow ellipsis" :title="name">{{ name }}</span>
            <span v-if="lacking.get(id)?.length" class="needs warning small"
              >Needs {{ listed(lacking.get(id) ?? [], 2) }}</span
            >
            <span v-else class="muted">{{ sizeOf(kind, id) }}</span>
          </label>
        </div>
      </template>
    </div>
    <div class="row">
      <span class="muted">Compare with</span>
      <ChoiceSelect v-model="compared" class="grow" label="Compare with" :choices="EARLIER" />
      <NumberInput
        v-if="compared === 'step'"
        v-model="step"
        class="step"
        label="Step"
        :min="1"
        :max="revision - 1"
      />
    </div>
    <label v-if="hasFloats" class="row">
      <input v-model="exact" type="checkbox" />Exact images
      <span class="muted small">Otherwise rounded {{ ROUNDING }}</span>
    </label>
    <p v-for="{ id, name, notice } in terms" :key="id" class="warning small">
      {{ name }}: {{ notice }}
    </p>
    <label v-if="unaccepted.length" class="row"
      ><input v-model="consents" type="checkbox" />I have consent</label
    >
    <p v-if="obstacle" class="error" role="alert">{{ obstacle }}</p>
    <output v-else aria-label="Size">
      <template v-if="size"
        >The file will take about <strong>{{ byteSize(bytes) }}</strong>.</template
      >
      <span v-else class="muted">Working out the size…</span>
    </output>
  </ModalFrame>
</template>

<style scoped>
.offer {
  max-height: 38vh;
  padding: 0.1rem 0.6rem 0.4rem;
  overflow: hidden auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--panel);
}
.offer label {
  min-height: 1.65rem;
}
.needs {
  max-width: 60%;
  text-align: right;
  overflow-wrap: anywhere;
}
.step {
  width: 5.5rem;
}
</style>
