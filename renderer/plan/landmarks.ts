import { computed, ref } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Landmark } from '../../core/planning/plan.ts';
import { editPlan } from './editing.ts';
import { stored } from './state.ts';

const EAR =
  "the middle of the canal's bony opening, where the ear bar's tip sits. Coronal slices of the CT show it best.";
const RIDGE = "the lowest point of the eye socket's rim, where the orbit bar rests.";

export const LANDMARK_TEXTS: Record<Landmark, { name: string; short: string; where: string }> = {
  leftEar: { name: 'Left ear canal', short: 'L ear', where: EAR },
  rightEar: { name: 'Right ear canal', short: 'R ear', where: EAR },
  leftOrbit: { name: 'Left infraorbital ridge', short: 'L ridge', where: RIDGE },
  rightOrbit: { name: 'Right infraorbital ridge', short: 'R ridge', where: RIDGE },
  ac: {
    name: 'Anterior commissure',
    short: 'AC',
    where: 'its middle, in the midline sagittal slice.',
  },
  acTop: {
    name: 'Top of the AC',
    short: '',
    where: "the anterior commissure's upper edge, in the same slice.",
  },
  pcBottom: {
    name: 'Bottom of the PC',
    short: 'PC',
    where: "the posterior commissure's lower edge, in the midline.",
  },
  midline: {
    name: 'Midline point',
    short: 'Midline',
    where: 'any point between the hemispheres, well above the commissures.',
  },
};

export const LANDMARK_GROUPS = {
  'Ear-bar frame': ['leftEar', 'rightEar', 'leftOrbit', 'rightOrbit'],
  'AC frames': ['ac', 'acTop', 'pcBottom', 'midline'],
} satisfies Record<string, Landmark[]>;

/** The one that is being looked at, and that the Landmark tool places. */
export const asked = ref<Landmark | null>(null);

export const guidance = computed(() => {
  const text = asked.value && LANDMARK_TEXTS[asked.value];
  return text ? `${text.name}: ${text.where}` : '';
});

export function setLandmark(name: Landmark, atMm: Vec3 | null): void {
  const others = Object.entries(stored.value?.landmarks ?? {}).filter(([key]) => key !== name);
  const landmarks = Object.fromEntries(atMm ? [...others, [name, atMm]] : others);
  editPlan(`${atMm ? 'Place' : 'Clear'} ${LANDMARK_TEXTS[name].name}`, { landmarks });
}

/** Places the landmark that is asked for, then asks for the next of its group that is missing. */
export function answer(atMm: Vec3): void {
  const name = asked.value;
  if (!name) return;
  setLandmark(name, atMm);
  const group = Object.values<Landmark[]>(LANDMARK_GROUPS).find((each) => each.includes(name));
  asked.value = group?.find((each) => !stored.value?.landmarks[each]) ?? null;
}
