<script setup lang="ts">
import { computed } from 'vue';
import { isTooClose, unmarkedOf } from '../../core/planning/cautions.ts';
import { fixed, gapText, leanOf } from '../../core/planning/coordinates.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Readout } from '../../core/planning/readouts.ts';
import FactList, { type Fact } from './FactList.vue';
import PlanSection from './PlanSection.vue';
import ReadingsTable from './ReadingsTable.vue';
import { estimateNote } from './state.ts';
import WarningList from './WarningList.vue';

const { readout, plan } = defineProps<{ readout: Readout; plan: Plan }>();

const mm = (value: number): string => `${fixed(value)} mm`;
const from = computed(() => (readout.depthsFrom === 'dura' ? 'the dura' : 'the start'));

const depths = computed((): Fact[] => {
  const [{ entry, targetDepthMm }, note] = [readout, estimateNote.value];
  if (!entry) return [{ name: 'Path length', value: mm(targetDepthMm) }];
  return [
    { name: `Depth from skull${note}`, value: mm(entry.fromSkullMm) },
    { name: `Depth from dura${note}`, value: mm(entry.fromDuraMm) },
    { name: `Bone thickness${note}`, value: mm(entry.boneMm) },
    { name: `Bone along the probe${note}`, value: mm(entry.drilledMm) },
    { name: `Incidence${note}`, value: `${fixed(entry.incidenceDeg, 0)}°` },
  ];
});

const clearances = computed((): Fact[] => [
  ...readout.clearances.map((each) => ({
    name: each.name,
    value: `${gapText(each.mm)} mm`,
    warns: isTooClose(plan, each),
  })),
  ...unmarkedOf(plan).map((kind) => ({ name: `No ${kind} are marked`, value: '' })),
]);

const crossings = computed(() =>
  readout.crossings.map(({ id, name, colour, side, fromMm, toMm }): Fact => ({
    name: !id || side === readout.side ? name : `${name} (${side})`,
    value: `${fixed(fromMm)} to ${fixed(toMm)}`,
    colour: id ? colour : 'transparent',
  })),
);

/** Neighbours in one structure share a row. */
const contacts = computed(() =>
  readout.contacts.flatMap((first, n, all): Fact[] => {
    if (all[n - 1]?.id === first.id) return [];
    const end = all.findIndex((each, m) => m > n && each.id !== first.id);
    const last = all[(end < 0 ? all.length : end) - 1];
    const span = (a: string, b: string): string => (first === last ? a : `${a} to ${b}`);
    return [
      {
        name: `${span(`${first.number}`, `${last.number}`)}: ${first.name || 'No label'}`,
        value: span(fixed(first.depthMm), fixed(last.depthMm)),
      },
    ];
  }),
);
</script>

<template>
  <section class="section" aria-label="Readout">
    <div class="row">
      <strong class="side" aria-label="Side">{{ readout.side }}</strong>
      <div class="grow">
        <p class="ellipsis" :title="readout.targetName">
          {{ readout.targetName || 'No label at the target' }}
        </p>
        <p class="muted small">
          Tilt {{ fixed(readout.angles.tiltDeg) }}°, {{ leanOf(readout.angles) }}
        </p>
      </div>
    </div>
    <FactList label="Depths" :facts="depths" />
    <WarningList :warnings="readout.warnings" />
  </section>
  <PlanSection v-if="clearances.length" title="Clearance" looking
    ><FactList label="Clearances" :facts="clearances"
  /></PlanSection>
  <PlanSection v-if="readout.readings" title="Arm readings" looking
    ><ReadingsTable :readings="readout.readings" :arm="plan.arm"
  /></PlanSection>
  <PlanSection v-if="crossings.length" title="Crossed" looking>
    <template #buttons
      ><span class="muted small">mm from {{ from }}</span></template
    >
    <FactList label="Structures crossed" :facts="crossings" />
  </PlanSection>
  <PlanSection v-if="contacts.length" title="Contacts" looking>
    <template #buttons
      ><span class="muted small">mm from {{ from }}</span></template
    >
    <FactList label="Probe contacts" :facts="contacts" />
  </PlanSection>
</template>

<style scoped>
.side {
  margin-right: 0.2rem;
  padding: 0.3rem 0.6rem;
  border: 2px solid;
  border-radius: var(--radius);
  font-size: 1.25rem;
  letter-spacing: 0.04em;
  text-transform: uppercase;
}
</style>
