import { computed, reactive, watch } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import { markOfVoxels } from '../../core/labels/census.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { SegmentSetup } from '../../core/segmenting/record.ts';
import { resultsOf, standingsOf, type Made, type Marks } from '../../core/segmenting/stages.ts';
import { isAtlas, T2, templateAt } from '../../core/segmenting/template.ts';
import { layers, operations, project, surfaces, templates, view } from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { alignmentsOf, likelyT2, likelyTemplate, rawScans } from './choices.ts';

/** What the user has chosen since the last run. The rest of the form is what that ran with. */
export const form = reactive<{ scan?: number; changed: Partial<SegmentSetup> }>({ changed: {} });

export function chooseScan(scan?: number): void {
  Object.assign(form, { scan, changed: {} });
}
watch(
  () => project.value?.id,
  () => chooseScan(),
);

export const scan = computed(() => {
  const wanted = [
    form.scan,
    layers.value.findLast(({ segment }) => segment)?.segment?.setup.scan,
    view.value.draft.template ? view.value.draft.scan : undefined,
  ];
  const [known] = wanted.flatMap((id) => rawScans.value.find((layer) => layer.id === id) ?? []);
  return known ?? rawScans.value.find(({ name }) => !T2.test(name)) ?? rawScans.value.at(0);
});

export const results = computed(() => resultsOf(layers.value, scan.value?.id ?? 0));
const records = computed(() => {
  const shapes = resultsOf(
    surfaces.value.flatMap((each) => each.shapes),
    scan.value?.id ?? 0,
  );
  return [...results.value, ...shapes].sort((a, b) => a.id - b.id).map(({ segment }) => segment);
});

/** The smoothing is of the modulated maps, which lie in the template and are an operation of their own here. */
export const fields = computed(
  (): Field[] =>
    operations.value
      .find(({ id }) => id === 'segment')
      ?.fields.filter(({ name }) => name !== 'fwhm') ?? [],
);

export const setup = computed((): SegmentSetup => {
  const id = scan.value?.id ?? 0;
  const chosen = { ...records.value.at(-1)?.setup, ...form.changed };
  const { t2 = likelyT2(scan.value)?.id, template = likelyTemplate(id), parameters = {} } = chosen;
  return {
    scan: id,
    t2: rawScans.value.find((layer) => layer.id === t2)?.id ?? 0,
    template,
    parameters: Object.fromEntries(
      fields.value.map(({ name, fallback }) => [name, parameters[name] ?? fallback ?? null]),
    ),
  };
});

export const template = computed(() =>
  templateAt(setup.value.template, templates.value, layers.value),
);
export const alignment = computed(() => alignmentsOf(setup.value.scan, setup.value.template).at(0));

/** Voxels that have not arrived yet count as they were made. */
export function markOf(layer: Made<Layer>): number {
  const isHere = layer.kind === 'labels' && labelIds.has(layer.id);
  return isHere ? markOfVoxels(censusOfLayer(layer)) : layer.segment.mark;
}

export const isEdited = (layer: Made<Layer>): boolean => markOf(layer) !== layer.segment.mark;

export const standings = computed(() => {
  const firsts = results.value.filter(({ segment }) => segment.result === segment.stage);
  const marks: Marks = Object.fromEntries(firsts.map((each) => [each.segment.stage, markOf(each)]));
  const hasAtlas =
    template.value?.companions.some(isAtlas) ??
    records.value.some(({ stage }) => stage === 'atlases');
  const all = { ...marks, alignment: alignment.value?.id };
  return standingsOf(setup.value, records.value, all, hasAtlas);
});

export const due = computed(() =>
  [...standings.value].flatMap(([stage, standing]) => (standing === 'done' ? [] : stage)),
);
export const isOutOfDate = computed(() => results.value.length > 0 && due.value.length > 0);

export const warnings = computed(() => {
  const { verdict = 'good', reasons = [] } = alignment.value?.assessment ?? {};
  const doubts =
    verdict === 'good' ? [] : [`The alignment was judged ${verdict}. ${reasons.join(' ')}`];
  if (alignment.value?.assessment && alignment.value.setup.settings.type !== 'nonlinear')
    doubts.push(
      'The alignment has no warp, so the atlases will fit badly. Accept a nonlinear one in Align.',
    );
  const wanted = records.value.filter(({ stage }) => standings.value.has(stage));
  return [...new Set([...doubts, ...wanted.flatMap((record) => record.warnings)])];
});
