import { onScopeDispose, watch } from 'vue';
import { censusOf, countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { maskOfLabels, type Mask } from '../../core/mesh/mask.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { activeLabel, labelLayer } from '../project/state.ts';
import { censusOfLayer, labelIds, voxelRevision } from '../project/voxels.ts';
import { standIn } from './coats.ts';
import SurfaceWorker from './surface.worker.ts?worker&inline';

export type Surface = Mesh & { normals: Float32Array };

function activeMask(): Mask | null {
  const [layer, label] = [labelLayer.value, activeLabel.value];
  const preview = standIn.value?.layer === layer?.id ? standIn.value : null;
  const ids = layer && (preview?.ids ?? labelIds.get(layer.id));
  if (!ids || !label) return null;
  const chosen = withDescendants(layer.table, [label.id]);
  const { grid } = preview ?? layer;
  const count = countTogether(preview ? censusOf(grid, ids) : censusOfLayer(layer), chosen);
  return count && maskOfLabels(grid, ids, chosen, count.box);
}

/** Returns a function that gives the active label's surface, remade in a worker if it is stale. */
export function useActiveSurface(): () => Promise<Surface | null> {
  let surface: Promise<Surface | null> | null = null;
  let worker: Worker | undefined;

  function remesh(): Promise<Surface | null> {
    worker?.terminate();
    const mask = activeMask();
    if (!mask) return Promise.resolve(null);
    const own = (worker = new SurfaceWorker());
    own.postMessage(mask, [mask.inside.buffer]);
    return new Promise((resolve) => {
      own.onmessage = ({ data }: MessageEvent<Surface>) => {
        own.terminate();
        resolve(data);
      };
    });
  }

  const loaded = (): unknown => labelLayer.value && labelIds.get(labelLayer.value.id);
  watch([activeLabel, voxelRevision, standIn, loaded], () => (surface = null));
  onScopeDispose(() => worker?.terminate());
  return () => (surface ??= remesh());
}
