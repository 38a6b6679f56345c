import { computed, reactive, ref, watch } from 'vue';
import {
  tabulates,
  type Field,
  type LayerInput,
  type OperationInfo,
} from '../../core/api/operation.ts';
import { SIDE_FIELDS } from '../../core/curation/sides.ts';
import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import { gridsDiffer, matchOfGrids } from '../../core/geometry/matching.ts';
import type { LabelLayer, Layer } from '../../core/project/layer.ts';
import { plain } from '../api/call.ts';
import { confirmAction } from '../common/dialogs.ts';
import { activeLabel, labelLayer, operations, project } from '../project/state.ts';
import { scans, stack, topImage, viewOf } from '../project/state.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { preview } from './preview.ts';
import { landmarkParameters, landmarks } from './building/landmarks.ts';
import { livePairing, painting, sparedIds } from './rules.ts';

export type Value = NonNullable<Field['fallback']>;
export type Parameters = Record<string, Value | number[][]>;

/** What the user has entered for one operation. */
interface Form {
  values: Record<string, Value | undefined>;
  /** By input. One that is not listed has its default. */
  layers: Record<string, number[]>;
  extras: string[];
}

export const labelOperations = computed(() => operations.value.filter(({ group }) => group));
export const operationOf = (id: string): OperationInfo | undefined =>
  labelOperations.value.find((each) => each.id === id);
export const toolOf = ({ id }: OperationInfo): (typeof LABEL_TOOLS)[0] | undefined =>
  LABEL_TOOLS.find((tool) => tool.id === id);

export const forms = reactive<Record<string, Form>>({});
/** Tools work on every label, and not on the active one alone. */
export const everyLabel = ref(false);
/** The layers that the user has agreed to resample onto the label layer's grid. */
const agreed = reactive(new Set<number>());

// Ids and agreements belong to one layer.
watch(
  () => [project.value?.id, labelLayer.value?.id, labelOperations.value.length].join(),
  () => {
    agreed.clear();
    for (const { id, fields } of labelOperations.value) {
      const entries = fields.map(({ name, initial, fallback }) => [name, initial ?? fallback]);
      forms[id] = { values: plain(Object.fromEntries(entries)), layers: {}, extras: [] };
    }
  },
  { immediate: true, flush: 'sync' },
);

/** The rules for the sides are the layer's, and the same in every form. */
export function holderOf({ id }: OperationInfo, name: string): Form['values'] {
  return name in SIDE_FIELDS && labelLayer.value
    ? viewOf(labelLayer.value).sides
    : forms[id].values;
}

/** The input takes any volume, and was not given labels to choose among. */
function lacksClasses(info: OperationInfo, name = ''): boolean {
  const takesAny = info.inputs.some((input) => input.name === name && input.kind === 'volume');
  return takesAny && layerAt(info, name)?.kind !== 'labels';
}

/** The app fills the others: from the active label, the cursor, the pointer and the tool panel. */
export function fieldsToShow(info: OperationInfo): Field[] {
  const filled = ['label', 'at', 'over', 'mirror', 'resample'];
  if (toolOf(info)) filled.push('protect', ...Object.keys(SIDE_FIELDS));
  return info.fields.filter(({ name, type, onlyWith, of }) => {
    if (type === 'ids' && lacksClasses(info, of) && !String(forms[info.id].values[name]))
      return false;
    const [other, ...values] = onlyWith ?? [''];
    const applies = !other || values.some((value) => value === forms[info.id].values[other]);
    return applies && type !== 'points' && !filled.includes(name);
  });
}

/** The first input starts with the label layer, so it is offered only if it takes more. */
export function inputsToShow({ inputs }: OperationInfo): LayerInput[] {
  return inputs.filter(({ count }, n) => n > 0 || count === 'many');
}

export function candidatesFor({ kind, name }: LayerInput): Layer[] {
  const wanted = kind === 'labels' ? 'labels' : /^(image|mri)/.test(name) ? 'image' : null;
  return stack.value.filter(
    (layer) => layer.id !== labelLayer.value?.id && layer.kind === (wanted ?? layer.kind),
  );
}

function isOffGrid({ grid }: Layer, onto: Layer | undefined = labelLayer.value): boolean {
  return !!onto && matchOfGrids(grid, onto.grid) === 'different';
}

/** The image in sight, with the other scan on its grid or else those named T1 or T2. */
function usualGuides(): Layer[] {
  const top = topImage.value;
  const alike = scans.value.filter(
    ({ grid }) => top && matchOfGrids(grid, top.grid) !== 'different',
  );
  const partners = alike.filter(
    ({ name }) => alike.length === 2 || /(?<![a-z])t[12](?!\d)/i.test(name),
  );
  return stack.value.filter((layer) => layer === top || partners.includes(layer));
}

export function layersFor(info: OperationInfo, input: LayerInput): Layer[] {
  const [candidates, chosen] = [candidatesFor(input), forms[info.id].layers[input.name]];
  if (chosen) return candidates.filter(({ id }) => chosen.includes(id));
  if (input.count === 'many' && tabulates(info))
    return candidates.filter((each) => !isOffGrid(each));
  if (toolOf(info)?.reads === 'images' || info.id === 'labels.paint') return usualGuides();
  if (input.count !== 'one') return [];
  const shown = ['image', 'mri'].includes(input.name) ? topImage.value : undefined;
  return shown ? [shown] : candidates.length === 1 ? candidates : [];
}

function layerAt(info: OperationInfo, name: string): Layer | undefined {
  const input = info.inputs.find((each) => each.name === name);
  return input && layersFor(info, input).at(0);
}

/** Whose grid the result has. An atlas is built on its mask's. */
function gridOwner(info: OperationInfo, layer: LabelLayer): Layer {
  return (info.makesLayer && layerAt(info, 'mask')) || layer;
}

/** Those that would be resampled as they lie. Aligning to an MRI takes any grids. */
export function layersOffGrid(info: OperationInfo, layer: LabelLayer): Layer[] {
  if (!info.fields.some(({ name }) => name === 'resample')) return [];
  const isMatched = layerAt(info, 'mri') && forms[info.id].values.fit !== 'landmarks';
  const others = inputsToShow(info)
    .filter(({ kind, name }) => kind !== 'space' && name !== 'mri')
    .flatMap((input) => layersFor(info, input));
  const all = isMatched || landmarks.value.length > 0 ? others : [layer, ...others];
  return all.filter((each) => isOffGrid(each, gridOwner(info, layer)));
}

export function awaitsResampling(info: OperationInfo, layer: LabelLayer): boolean {
  return layersOffGrid(info, layer).some(({ id }) => !agreed.has(id));
}

/** Volumes on different grids are never combined silently. Asked once for each. */
export async function confirmResampling(info: OperationInfo, layer: LabelLayer): Promise<boolean> {
  const fresh = layersOffGrid(info, layer).filter(({ id }) => !agreed.has(id));
  if (fresh.length === 0) return true;
  const owner = gridOwner(info, layer);
  const text = [
    ...fresh.map(({ name, grid }) => gridsDiffer(name, grid, owner.grid)),
    `Tools can read it on the grid of ${owner.name}, which is right only if the two are aligned. No layer is changed by that.`,
  ];
  if (!(await confirmAction('The grids differ', text.join('\n\n'), 'Resample'))) return false;
  for (const { id } of fresh) agreed.add(id);
  return true;
}

function subjects(): number[] {
  const id = activeLabel.value?.id;
  const partner = id && livePairing.value?.partners.get(id);
  return everyLabel.value || !id ? [] : partner ? [id, partner] : [id];
}

/** The cursor. A threshold stays where its preview began, so that its slices can be looked through. */
function placeFor({ id }: OperationInfo): number[] {
  const begun = preview.value?.edit.provenance;
  const at = id === 'labels.threshold' && begun?.operation === id && begun.parameters.at;
  return Array.isArray(at) ? at.map(Number) : cursorMm.value;
}

/** All of an operation's parameters: what was entered, and what the app knows. */
export function parametersFor(info: OperationInfo, layer: LabelLayer): Parameters {
  const [tool, entered] = [toolOf(info), forms[info.id].values.protect];
  const known: Partial<Parameters> = {
    ...landmarkParameters(),
    label: activeLabel.value?.id,
    at: placeFor(info),
    over: painting.over,
    mirror: painting.mirror,
    resample: !awaitsResampling(info, layer),
    protect: [...new Set([...(Array.isArray(entered) ? entered : []), ...sparedIds(!!tool)])],
    ...(tool && { labels: subjects() }),
  };
  const entries = info.fields.map(({ name }) => [name, known[name] ?? holderOf(info, name)[name]]);
  return plain(Object.fromEntries(entries)) as Parameters;
}

/** Whether it cannot run without an active label. */
export function needsLabel(info: OperationInfo): boolean {
  const has = (name: string): boolean => info.fields.some((field) => field.name === name);
  return has('label') || (!!toolOf(info) && has('labels') && !everyLabel.value);
}

/** It needs no further choice, and adds nothing to the project by being run. */
export function isComplete(info: OperationInfo): boolean {
  const hasLayers = inputsToShow(info).every(
    (input) => input.count !== 'one' || layersFor(info, input).length > 0,
  );
  const hasValues = fieldsToShow(info).every(
    ({ name, required }) => !required || holderOf(info, name)[name] !== undefined,
  );
  return hasLayers && hasValues && !info.makesLayer;
}
