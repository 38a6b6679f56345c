<script setup lang="ts">
import { computed } from 'vue';
import type { Layer } from '../../core/project/layer.ts';
import { doubtsOf } from '../../core/repair/doubts.ts';
import { headerFacts } from '../../core/repair/facts.ts';
import { REPAIRS } from '../../core/repair/fixes/index.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import ModalFrame from '../common/ModalFrame.vue';
import { editable } from '../project/state.ts';
import type { Wish } from './applying.ts';
import DoubtList from './DoubtList.vue';
import { subjectOf, useRepairForm } from './form.ts';
import RepairFields from './RepairFields.vue';
import RepairPreview from './RepairPreview.vue';

const { layer, start = '' } = defineProps<{ layer: Layer; start?: string }>();
const emit = defineEmits<{ close: [wish?: Wish] }>();

const FLIP = 'header.flip';
const CHOICES = REPAIRS.filter(({ id }) => id !== FLIP).map(({ id, title }): [string, string] => [
  id,
  title,
]);
const GUIDES: Record<string, string> = {
  'header.sphinx':
    'Choose so that the nose points to A and the crown to S. Handedness is kept, so the sides follow.',
  'header.scale': "Take the true size from the scan's protocol. No voxel changes.",
  'header.forms': 'The other form and pixdim are made to agree with it.',
  'header.orient': 'The slices show front and top. Only your records can tell left from right.',
  'header.origin': 'The cross marks 0, 0, 0. Mirroring takes x = 0 for the midline.',
  crop: 'What is kept has its values and its place.',
  pad: 'Empty voxels are added on every side.',
  reorient: 'Only the order in the file changes, so the slices stay as they are.',
  resample: 'Where voxels grow, images are smoothed first and labels are put to the vote.',
};

const { draft, repair, after, candidates, followers, wish, choose } = useRepairForm(layer);
const subject = subjectOf(layer);
const doubts = subject ? doubtsOf(subject, layer.warnings) : [];
const [firstFix] = doubts.flatMap(({ fixes }) => fixes);
choose(start || !firstFix ? { operation: start || 'crop', parameters: {} } : firstFix);

const facts = headerFacts(layer);
const next = computed(() => (typeof after.value === 'string' ? facts : headerFacts(after.value)));
const isReady = computed(
  () =>
    editable.value &&
    typeof after.value !== 'string' &&
    (draft.operation !== FLIP || draft.confirmSidesSwapped),
);

/** Enter ends a number here, and must not also apply the repair before it has been seen. */
function keepOpen(event: KeyboardEvent): void {
  if (!(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  event.target.blur();
}
</script>

<template>
  <ModalFrame
    wide
    :title="`${start === FLIP ? 'Flip left and right' : 'Header and repair'}: ${layer.name}`"
    :verb="start === FLIP ? 'Flip left and right' : 'Apply'"
    :disabled="!isReady"
    @close="emit('close')"
    @submit="isReady && emit('close', wish)"
  >
    <div class="repair" @keydown.enter="keepOpen">
      <div class="column">
        <template v-if="start !== FLIP">
          <DoubtList :doubts @choose="choose" />
          <div class="field rule">
            <span>Repair</span>
            <ChoiceSelect
              label="Repair"
              :choices="CHOICES"
              :model-value="draft.operation"
              @update:model-value="choose({ operation: $event, parameters: {} })"
            />
          </div>
        </template>
        <RepairFields :model-value="draft" :layer />
        <p class="muted small">{{ GUIDES[draft.operation] }}</p>
        <div v-if="candidates.length" class="field followers">
          <span>Also for</span>
          <div role="group" aria-label="Layers that follow">
            <label v-for="{ id, name } in candidates" :key="id" class="row">
              <input v-model="followers" type="checkbox" :value="id" />
              <span class="ellipsis" :title="name">{{ name }}</span>
            </label>
          </div>
        </div>
      </div>
      <div class="column">
        <RepairPreview :layer :after :followers :is-move="repair.effect === 'moves'" />
        <table class="small" aria-label="Header">
          <tbody>
            <tr v-for="(text, name) in facts" :key="name">
              <th class="muted">{{ name }}</th>
              <td>{{ text }}</td>
              <td class="changed">{{ next[name] === text ? '' : `→ ${next[name]}` }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
  </ModalFrame>
</template>

<style scoped>
:global(.modal.wide:has(.repair)) {
  width: min(67rem, 94vw);
}
.repair {
  display: grid;
  grid-template-columns: 23rem minmax(0, 1fr);
  gap: 1.1rem;
}
.column {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 0.45rem;
}
.rule {
  padding-top: 0.6rem;
  border-top: 1px solid #3a434f;
}
.followers {
  align-items: start;
}
.followers > div {
  max-height: 6rem;
  overflow: auto;
}
table {
  width: 100%;
  table-layout: fixed;
  user-select: text;
}
th {
  width: 6.4rem;
  font-weight: inherit;
  text-align: left;
}
th,
td {
  vertical-align: top;
}
.changed {
  color: var(--accent);
}
</style>
