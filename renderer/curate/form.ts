import { computed, reactive, ref, watch } from 'vue';
import type { Field, OperationInfo } from '../../core/api/operation.ts';
import { SIDE_FIELDS } from '../../core/curation/sides.ts';
import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import { plain } from '../api/call.ts';
import { labelLayer, operations, project, viewOf } from '../project/state.ts';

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
export const agreed = reactive(new Set<number>());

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
