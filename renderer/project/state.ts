import { computed, ref, shallowRef } from 'vue';
import type { ProjectState } from '../../core/api/contract.ts';
import type { OperationInfo } from '../../core/api/operation.ts';
import type { Moment } from '../../core/history/timeline.ts';
import { labelsById, type Label } from '../../core/labels/table.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Alignment, TemplateLayers } from '../../core/project/alignment.ts';
import type { History } from '../../core/project/edit.ts';
import type { LabelLayer, Layer } from '../../core/project/layer.ts';
import type { Surface } from '../../core/project/surface.ts';
import { layerViewSchema, viewSchema, type LayerView } from '../../core/project/view.ts';

export const operations = shallowRef<OperationInfo[]>([]);
export const version = ref('');

export const project = shallowRef<Pick<
  ProjectState,
  'id' | 'identity' | 'name' | 'path' | 'readOnly'
> | null>(null);
export const history = shallowRef<History>({ revision: 0, undo: null, redo: null });
/** Layers are replaced, never changed in place. */
export const layers = shallowRef<Layer[]>([]);
export const surfaces = shallowRef<Surface[]>([]);
export const templates = shallowRef<TemplateLayers[]>([]);
export const alignments = shallowRef<Alignment[]>([]);
export const plans = shallowRef<Plan[]>([]);
export const view = ref(viewSchema.parse({}));

/** Another tab of the same server has taken over. */
export const superseded = ref(false);
/** The project is giving way to another, or to a copy. */
export const switching = ref(false);

/** The earlier step that is shown, or null for the present. `history` stays that of the present. */
export const moment = shallowRef<Moment | null>(null);
/** A jump to another moment is under way. */
export const travelling = ref(false);

export const editable = computed(
  () =>
    project.value?.readOnly === null &&
    !superseded.value &&
    !switching.value &&
    !moment.value &&
    !travelling.value,
);

const DEFAULT_LAYER_VIEW = layerViewSchema.parse({});

export function viewOf(layer: Layer): LayerView {
  return view.value.layers[layer.id] ?? DEFAULT_LAYER_VIEW;
}

/** The templates' layers, which the layer list leaves out. */
export const templateLayers = computed(() =>
  templates.value.flatMap(({ images, companions }): Layer[] => [...images, ...companions]),
);

/** Bottom first. */
export const stack = computed(() =>
  view.value.order.flatMap((id) => layers.value.find((layer) => layer.id === id) ?? []),
);

export const selectedLayer = computed(
  () => stack.value.find(({ id }) => id === view.value.selectedLayer) ?? stack.value.at(-1),
);

export const labelLayers = computed(() =>
  stack.value.filter((layer): layer is LabelLayer => layer.kind === 'labels'),
);

export const labelLayer = computed(
  () =>
    labelLayers.value.find(({ id }) => id === view.value.labelLayer) ?? labelLayers.value.at(-1),
);

export const labelById = computed(() =>
  labelLayer.value ? labelsById(labelLayer.value.table) : new Map<number, Label>(),
);

export const activeLabel = computed(
  () => labelLayer.value && labelById.value.get(viewOf(labelLayer.value).activeLabel),
);

/** The images that are no CT by their names, and no map that a segmentation made. */
export const scans = computed(() =>
  stack.value.filter(
    ({ kind, name, segment }) =>
      kind === 'image' &&
      (segment
        ? ['corrected', 't2'].includes(segment.result)
        : !/(?<![a-z])ct(?![a-z])/i.test(name)),
  ),
);

/** The image on top of those that are shown. */
export const topImage = computed(() =>
  stack.value.filter((layer) => layer.kind === 'image').findLast((layer) => viewOf(layer).visible),
);

/** The layer whose voxels set the step between slices. */
export const referenceLayer = computed(
  () => labelLayer.value ?? topImage.value ?? stack.value.at(0),
);

export function selectLayer({ id, kind }: Layer): void {
  view.value.selectedLayer = id;
  if (kind === 'labels') view.value.labelLayer = id;
}
