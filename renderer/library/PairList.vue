<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { isBusy } from '../api/jobs.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import IconButton from '../common/IconButton.vue';
import { arePaired, describePair, forgetPair, pairByRegistering } from './pairs.ts';
import { pairByTransform, pairingTitle, startPairing } from './pairs.ts';
import { library, templateChoices } from './state.ts';

const { name } = defineProps<{ name: string }>();
const emit = defineEmits<{ aside: [work: () => Promise<void>] }>();

const pairs = computed(() =>
  library.value.pairs.filter(({ moving, fixed }) => moving === name || fixed === name),
);
const others = computed(() => templateChoices.value.filter(([other]) => other !== name));
const isFree = ([other]: string[]): boolean => !arePaired(name, other);
const partner = ref((others.value.find(isFree) ?? others.value.at(0))?.[0] ?? '');
const busy = computed(() => isBusy(pairingTitle(name, partner.value)));

function register(): void {
  const other = partner.value;
  if (arePaired(name, other)) emit('aside', () => pairByRegistering(name, other));
  else startPairing(name, other);
}
</script>

<template>
  <section aria-label="Pairs">
    <div class="heading"><h2>Paired with</h2></div>
    <div v-for="pair in pairs" :key="pair.folder" class="row">
      <span class="ellipsis">{{ pair.moving === name ? pair.fixed : pair.moving }}</span>
      <span v-if="pair.isStale" class="grow ellipsis warning">
        stale: a template has changed, so pair them again
      </span>
      <span
        v-else
        class="grow ellipsis"
        :class="pair.doubts.length > 0 ? 'warning' : 'muted'"
        :title="pair.doubts.join(' ')"
      >
        {{ pair.doubts.length > 0 ? 'doubtful, ' : '' }}{{ describePair(pair) }}
      </span>
      <IconButton
        :icon="Trash2"
        :label="`Forget the pair of ${pair.moving} and ${pair.fixed}`"
        @click="emit('aside', () => forgetPair(pair))"
      />
    </div>
    <p v-if="pairs.length === 0" class="muted">
      Pair it with another template, and labels, surfaces and coordinates can move between the two.
    </p>
    <div v-if="others.length > 0" class="row new">
      <ChoiceSelect v-model="partner" class="grow" label="Pair with" :choices="others" />
      <button type="button" class="button" :disabled="busy" @click="register">
        {{ busy ? 'Pairing…' : 'Register' }}
      </button>
      <button
        type="button"
        class="button"
        :title="`A transform from ${name} to ${partner} that you have already`"
        :disabled="busy"
        @click="emit('aside', () => pairByTransform(name, partner))"
      >
        Add a transform…
      </button>
    </div>
  </section>
</template>

<style scoped>
section,
.new {
  margin-top: 0.5rem;
}
</style>
