import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { LayerInput, Report } from '../../core/api/operation.ts';
import { plain } from '../api/call.ts';
import type { Value } from '../curate/form.ts';
import { operations, project } from '../project/state.ts';
import { isAsked, isOfSubject, optionsFor, subjects } from './wiring.ts';

export const TABS = ['Show', 'Make'] as const;
export const tab = ref<(typeof TABS)[number]>('Show');

/** An iso-surface is a setting of the view. */
export const surfaceOperations = computed(() =>
  operations.value.filter(({ id }) => id.startsWith('surface.') && id !== 'surface.iso'),
);

/** What the user has entered. Inputs and values belong to the operation that is chosen. */
export const form = reactive({
  operation: 'surface.build',
  subject: '',
  inputs: {} as Record<string, string>,
  values: {} as Record<string, Value | undefined>,
  /** Two spheres are taken to be in register as they are. */
  bySphere: false,
});
export const lastReport = shallowRef<Report | null>(null);

export const info = computed(
  () =>
    surfaceOperations.value.find(({ id }) => id === form.operation) ??
    surfaceOperations.value.at(0),
);
export const subject = computed(
  () => subjects.value.find(({ value }) => value === form.subject) ?? subjects.value.at(0),
);
export const needsSubject = computed(() => !!info.value?.inputs.some(isOfSubject));

watch(
  [info, () => project.value?.id],
  () => {
    const entries =
      info.value?.fields.map(({ name, initial, fallback }) => [name, initial ?? fallback]) ?? [];
    Object.assign(form, {
      inputs: {},
      values: plain(Object.fromEntries(entries)),
      bySphere: false,
    });
    lastReport.value = null;
  },
  { immediate: true, flush: 'sync' },
);

/** Empty for none. An input that must be given starts with its likeliest. */
export function chosenFor(input: LayerInput): string {
  const options = isAsked(input) ? optionsFor(input, subject.value ?? { members: [] }) : [];
  const chosen = options.find(({ value }) => value === form.inputs[input.name]);
  if (chosen || input.count !== 'optional') return (chosen ?? options.at(0))?.value ?? '';
  if (input.name in form.inputs) return '';
  if (input.name === 'like') return form.inputs.transform ? '' : (options.at(0)?.value ?? '');
  return options.find(({ text }) => input.name === 'wall' && /wall/i.test(text))?.value ?? '';
}

/** What the operation needs and the project lacks. */
export const lacking = computed(() => {
  if (needsSubject.value && !subject.value)
    return 'Open a surface, or build one from a tissue segmentation.';
  const input = info.value?.inputs.find(
    (each) => isAsked(each) && each.count !== 'optional' && !chosenFor(each),
  );
  return input ? `The project has nothing yet for "${input.label}": ${input.summary}` : '';
});

export const dataTheme = computed(() => {
  const input = info.value?.inputs.find(({ name }) => name === 'data');
  return input ? chosenFor(input) : '';
});

/** The app fills the others from what is drawn and shown. */
export const fieldsToShow = computed(() => {
  const filled = ['cutVertices', 'map', ...(form.inputs.transform ? [] : ['inverse'])];
  return info.value?.fields.filter(({ name }) => !filled.includes(name)) ?? [];
});

export function chooseOperation(id: string): void {
  [tab.value, form.operation] = ['Make', id];
}
