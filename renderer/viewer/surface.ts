import { watchDebounced } from '@vueuse/core';
import { onScopeDispose, shallowRef, type ShallowRef } from 'vue';
import { censusOf, countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { maskOfLabels, type Mask } from '../../core/mesh/mask.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { stroking } from '../project/edits.ts';
import { activeLabel, labelLayer } from '../project/state.ts';
import { censusOfLayer, labelIds, voxelRevision } from '../project/voxels.ts';
import { standIn } from './coats.ts';
import SurfaceWorker from './surface.worker.ts?worker&inline';

export type Surface = Mesh & { normals: Float32Array };

/** How long the hand must rest before the 3D view catches up with it. */
export const REST_MS = 250;

function activeMask(): Mask | null {
  const [layer, label] = [labelLayer.value, activeLabel.value];
  const preview = standIn.value?.layer === layer?.id ? standIn.value : null;
  const ids = layer && (preview?.ids ?? labelIds.get(layer.id));
  if (!ids || !label) return null;
  const chosen = withDescendants(layer.table, [label.id]);
  const count = countTogether(preview ? censusOf(layer.grid, ids) : censusOfLayer(layer), chosen);
  return count && maskOfLabels(layer.grid, ids, chosen, count.box);
}

/** The active label's surface, made off the interface's thread. */
export function useActiveSurface(): ShallowRef<Surface | null> {
  const surface = shallowRef<Surface | null>(null);
  let worker: Worker | undefined;

  function remesh(): void {
    if (stroking.value) return;
    worker?.terminate();
    const mask = activeMask();
    if (!mask) return void (surface.value = null);
    worker = new SurfaceWorker();
    worker.onmessage = ({ data }: MessageEvent<Surface>) => {
      surface.value = data;
      worker?.terminate();
    };
    worker.postMessage(mask, [mask.inside.buffer]);
  }

  const loaded = (): unknown => labelLayer.value && labelIds.get(labelLayer.value.id);
  const sources = [activeLabel, voxelRevision, standIn, stroking, loaded];
  watchDebounced(sources, remesh, { debounce: REST_MS, immediate: true });
  onScopeDispose(() => worker?.terminate());
  return surface;
}
