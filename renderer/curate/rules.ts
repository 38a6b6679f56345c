import { computed, reactive, watch } from 'vue';
import { pairForDrawing } from '../../core/curation/sides.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { PAST_IS_READ_ONLY } from '../../core/history/timeline.ts';
import type { Pairing } from '../../core/labels/pairing.ts';
import type { Label } from '../../core/labels/table.ts';
import { messageOf } from '../../core/problem.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { confirmAction } from '../common/dialogs.ts';
import {
  editable,
  labelById,
  labelLayer,
  moment,
  project,
  stack,
  viewOf,
} from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { showLabels } from '../viewer/coats.ts';
import { sceneBox } from '../viewer/navigation.ts';
import { showSketches } from '../viewer/sketches.ts';
import { flags } from './labels.ts';

/** What holds for every tool. */
export const painting = reactive({
  /** "all", "empty", or the id of the one label that may be painted over. */
  over: 'all',
  mirror: false,
});

// An id means another structure in another layer, whose midline may lie elsewhere too.
watch([() => labelLayer.value?.id, labelById], ([layer, byId], [lastLayer]) => {
  const id = Number(painting.over);
  if (id && (layer !== lastLayer || !byId.has(id))) painting.over = 'empty';
  if (layer !== lastLayer) painting.mirror = false;
});

/** The labels that must not change. What draws also spares those that it cannot show. */
export function sparedIds(hiddenToo: boolean): number[] {
  const ids = new Set([...flags.locked.value, ...(hiddenToo ? flags.hidden.value : [])]);
  return [...ids].filter((id) => labelById.value.has(id));
}

/** Why nothing can be drawn, with that label if one is needed. Nothing is ever painted unseen. */
export function obstacle(layer: LabelLayer, label: Label | undefined | 'none'): string | null {
  if (moment.value) return PAST_IS_READ_ONLY;
  if (!editable.value) return project.value?.readOnly ?? 'The project cannot be edited just now.';
  const { visible, opacity } = viewOf(layer);
  if (!visible || !showLabels.value || opacity === 0)
    return `${layer.name} is hidden. Show it to edit it.`;
  const cover = stack.value.slice(stack.value.indexOf(layer)).find((above) => {
    return above.kind === 'image' && viewOf(above).visible && viewOf(above).opacity === 1;
  });
  if (cover) return `${cover.name} covers ${layer.name}. Lower, fade or hide it to edit.`;
  if (pairingFault.value) return pairingFault.value;
  if (label === 'none') return null;
  if (!label) return 'Choose a label in the list first.';
  if (flags.locked.value.has(label.id)) return `${label.name} is locked. Unlock it to edit it.`;
  return flags.hidden.value.has(label.id) ? `${label.name} is hidden. Show it to edit it.` : null;
}

export async function confirmSides(layer: LabelLayer): Promise<boolean> {
  const { sides } = viewOf(layer);
  if (sides.assumeSides || sidesAreKnown(layer.header)) return true;
  const text = `The header of ${layer.name} says neither where left is nor where the midline lies. Go on only if x grows towards the animal's right, and the midline that you give is correct.`;
  return (sides.assumeSides = await confirmAction('Left and right are unknown', text, 'Assume so'));
}

export async function setMirroring(on: boolean): Promise<void> {
  painting.mirror = on && !!labelLayer.value && (await confirmSides(labelLayer.value));
}

const presentIds = computed(() =>
  labelLayer.value ? [...censusOfLayer(labelLayer.value).keys()].join() : '',
);

/** Finding pairs reads the whole volume, so it is done again only when a label comes or goes. */
const pairingOrFault = computed((): Pairing | string | null => {
  const layer = labelLayer.value;
  const ids = painting.mirror && layer && labelIds.get(layer.id);
  if (!ids) return null;
  void presentIds.value;
  try {
    return pairForDrawing({ ...layer, ids }, { ...viewOf(layer).sides });
  } catch (error) {
    return messageOf(error);
  }
});
export const livePairing = computed(() =>
  typeof pairingOrFault.value === 'string' ? null : pairingOrFault.value,
);
export const pairingFault = computed(() =>
  typeof pairingOrFault.value === 'string' ? pairingOrFault.value : null,
);

showSketches(() => {
  if (!painting.mirror || !labelLayer.value) return [];
  const [x, { min, max }] = [viewOf(labelLayer.value).sides.midline, sceneBox.value];
  const line = [min, max].map(([, y, z]): Vec3 => [x, y, z]);
  return [{ lines: [line], views: [1, 2], dashed: true, tone: 'guide' }];
});
