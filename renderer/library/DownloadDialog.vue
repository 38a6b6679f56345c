<script setup lang="ts">
import { computed, onUnmounted, reactive, ref, watch } from 'vue';
import { CANCELLED } from '../../core/api/contract.ts';
import type { Offer } from '../../core/api/downloading.ts';
import { messageOf } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { call } from '../api/call.ts';
import { cancelJob, jobs, runJob } from '../api/jobs.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import { reportError } from '../common/notices.ts';
import { announceAdded } from './keeping.ts';

const given = defineProps<{ offers: Offer[] }>();
const emit = defineEmits<{ close: [] }>();

const titlesOf = ({ title }: Offer): string[] => [
  `Asking for the size of ${title}`,
  `Downloading ${title}`,
];
const jobOf = (each: Offer): string | undefined =>
  [...jobs].find(([, { title }]) => titlesOf(each).includes(title))?.[0];

const offers = ref(given.offers);
const first = given.offers.find(jobOf) ?? given.offers.find(({ keptBytes }) => keptBytes > 0);
const id = ref((first ?? given.offers.find((each) => !each.isInLibrary) ?? given.offers[0]).id);
const offer = computed(() => offers.value.find((each) => each.id === id.value) ?? offers.value[0]);
const job = computed(() => jobOf(offer.value));
const progress = computed(() => jobs.get(job.value ?? ''));
const sizes = reactive<Record<string, number | null | undefined>>({});
const size = computed(() => sizes[id.value]);
const problem = ref('');
let isShown = true;

const sizeText = computed(() => {
  if (size.value === undefined) return 'Continue to ask the host';
  return size.value
    ? `${byteSize(size.value)}, and at least as much again while it is unpacked`
    : 'The host does not say';
});
const verb = computed(() => {
  if (size.value === undefined) return 'Continue';
  return offer.value.keptBytes > 0 ? 'Resume' : 'Download';
});

async function proceed(): Promise<void> {
  const [wanted, [asking, downloading]] = [{ id: id.value }, titlesOf(offer.value)];
  problem.value = '';
  try {
    if (size.value === undefined) {
      sizes[wanted.id] = await runJob(asking, (job) => call('downloadSize', { job, ...wanted }));
      return;
    }
    await announceAdded(
      await runJob(downloading, (job) => call('downloadTemplate', { job, ...wanted })),
    );
    if (isShown) emit('close');
  } catch (error) {
    if (!isShown) reportError(error);
    else if (messageOf(error) !== CANCELLED) problem.value = messageOf(error);
  }
}

watch(id, () => (problem.value = ''));
watch(job, async (running) => running || (offers.value = await call('downloadOffers', {})));
onUnmounted(() => (isShown = false));
</script>

<template>
  <ModalFrame
    title="Download NMT"
    :verb="job ? undefined : verb"
    :disabled="offer.isInLibrary"
    @close="emit('close')"
    @submit="proceed"
  >
    <p class="muted">The symmetric NIMH Macaque Template, with the CHARM and SARM atlases.</p>
    <ChoiceButtons
      v-model="id"
      label="Version"
      :choices="offers.map((each) => [each.id, each.title])"
    />
    <dl>
      <dt class="muted">File</dt>
      <dd>{{ offer.file }}</dd>
      <dt class="muted">From</dt>
      <dd>{{ offer.route }}</dd>
      <template v-if="!job && !offer.isInLibrary">
        <dt class="muted">Size</dt>
        <dd :class="{ muted: !size }">{{ sizeText }}</dd>
        <template v-if="offer.keptBytes > 0">
          <dt class="muted">So far</dt>
          <dd>{{ byteSize(offer.keptBytes) }}</dd>
        </template>
      </template>
    </dl>
    <template v-if="job && progress">
      <progress v-if="progress.fraction > 0" :value="progress.fraction" />
      <progress v-else />
      <p class="muted" role="status">{{ progress.note || 'Connecting' }}</p>
      <div class="row">
        <span class="grow" />
        <button
          type="button"
          class="button"
          title="What has arrived is kept"
          @click="cancelJob(job)"
        >
          Stop
        </button>
        <button type="button" class="button" @click="emit('close')">
          Carry on in the background
        </button>
      </div>
    </template>
    <p v-else-if="offer.isInLibrary">The library has it already.</p>
    <p v-else-if="problem" class="error" role="alert">{{ problem }}</p>
  </ModalFrame>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 0.35rem 1rem;
}
dd,
p {
  overflow-wrap: anywhere;
  user-select: text;
}
progress {
  width: 100%;
}
</style>
