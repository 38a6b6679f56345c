import { computed, shallowRef } from 'vue';
import type { ColourBar } from '../../core/display/colour-bar.ts';
import { colourRamp, pixelFor } from '../../core/display/colourmaps.ts';
import { rangeOfValues, withValues } from '../../core/display/vertex-colours.ts';
import { mostClearanceMm } from '../../core/planning/entry-map.ts';
import { ENTRY_MEASURES, type EntryMap, type EntryMeasure } from '../../core/planning/readouts.ts';
import { keepMade } from '../surfaces/keeping.ts';
import { anatomy, loading, skull } from './anatomy.ts';
import { estimateNote, settings, stored, storedTrajectory } from './state.ts';

export const BONE_COLOUR = '#e8dcc4';

export const MEASURE_NAMES: Record<EntryMeasure, string> = {
  score: 'Overall score',
  clearance: 'Clearance',
  length: 'Path length',
  incidence: 'Incidence',
  reach: "Arm's reach",
};

export const entries = shallowRef<EntryMap | null>(null);
export const measure = computed(() =>
  ENTRY_MEASURES.find((each) => each === settings.value.colours),
);

/** All of the plan that the entry map depends on. Moving the entry leaves it as it is. */
const question = computed(() => {
  const [plan, chosen] = [stored.value, storedTrajectory.value];
  if (!plan || !chosen || !measure.value || !skull.value || loading.value) return '';
  const others = plan.trajectories.filter((each) => each !== chosen);
  const { targetMm, probe, structure } = chosen;
  const unused = { version: 0, frame: '', errors: null, chambers: [], screws: [] };
  return JSON.stringify([{ ...plan, ...unused, trajectories: others }, targetMm, probe, structure]);
});

/** While the component lives. The last map goes at once, as it is another target's. */
export function keepEntries(): void {
  keepMade(
    entries,
    () => !!question.value && [question.value, anatomy.value],
    ({ run }) => {
      entries.value = null;
      const [plan, chosen] = [stored.value, storedTrajectory.value];
      return plan && chosen && run('entries', plan, anatomy.value, chosen);
    },
  );
}

/** For the measures of an entry, the better end is the bright one. */
function entryBar(name: EntryMeasure, values: Float32Array): Pick<ColourBar, 'title' | 'range'> {
  const title = MEASURE_NAMES[name];
  if (name === 'score') return { title, range: [0, 1] };
  if (name === 'reach') return { title: `${title} (1 is within)`, range: [0, 1] };
  if (name === 'clearance') return { title: `${title} (mm)`, range: [0, ceilingMm.value] };
  if (name === 'incidence') return { title: `${title} (°)`, range: [60, 0] };
  const [shortest, longest] = rangeOfValues([values]);
  return { title: `${title} (mm)`, range: [longest, shortest] };
}

const mapped = computed(() => {
  if (measure.value) return entries.value?.values[measure.value];
  return settings.value.colours === 'thickness' ? skull.value?.thicknessMm : undefined;
});
const ceilingMm = computed(() => (stored.value ? mostClearanceMm(stored.value) : 0));

export const colourBar = computed((): ColourBar | null => {
  if (!mapped.value) return null;
  const { title, range } = measure.value
    ? entryBar(measure.value, mapped.value)
    : { title: 'Bone thickness (mm)', range: [0, settings.value.thickestMm] as ColourBar['range'] };
  return { title: title + estimateNote.value, range, colourMap: 'Viridis', threshold: 0 };
});

/** For the outer surface's vertices. */
export const pixels = computed(() => {
  if (!mapped.value || !colourBar.value) return undefined;
  const below = new Int32Array(mapped.value.length).fill(pixelFor(BONE_COLOUR));
  return withValues(below, mapped.value, { ...colourBar.value, ramp: colourRamp('Viridis') });
});
