import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { reportError } from '../common/notices.ts';
import { editCount, slicesBusy } from '../project/edits.ts';
import { activeLabel, labelLayers, viewOf } from '../project/state.ts';
import { voxelRevision } from '../project/voxels.ts';
import { shownLabels } from '../viewer/coats.ts';
import { glassLayer } from './context.ts';
import { createMesher } from './mesher.ts';
import { activeRegion, regionsOf, type Region } from './regions.ts';
import { showsAll } from './settings.ts';
import { structuresShown } from './shapes.ts';

export type Structure = Region & { mesh: Mesh };

const DELAY_MS = 20;
/** Fewer are done before a count could be read. */
const WORTH_COUNTING = 8;

export const structures = shallowRef<Structure[]>([]);
/** How many wait for their mesh, while there are many. */
export const unmeshed = ref(0);

/** As a structure, a brain mask would hide all that its glass is there to show. */
const isGlassMask = (layer: LabelLayer): boolean =>
  layer === glassLayer.value && layer.table.labels.length < 2;

const meshedLayers = computed(() =>
  labelLayers.value.filter(
    (layer) => structuresShown.value && viewOf(layer).visible && !isGlassMask(layer),
  ),
);

/** Keeps `structures` true to the voxels while the component lives. Only what has changed is meshed again. */
export function followLabels(wanted: () => boolean): void {
  const mesher = createMesher();
  let meshes = new Map<string, Mesh>();
  let [timer, running, outdated, ended] = [0, false, false, false];

  async function catchUp(): Promise<void> {
    outdated = false;
    const edits = editCount.value;
    const regions = showsAll.value ? meshedLayers.value.flatMap(regionsOf) : activeRegion();
    const stale = regions.filter((region) => !meshes.has(region.stamp));
    for (const [n, region] of stale.entries()) {
      if (stale.length > WORTH_COUNTING && n % WORTH_COUNTING === 0)
        unmeshed.value = stale.length - n;
      const { labels, members, box } = region;
      const mesh = await mesher.run(
        'structure',
        maskOfLabels(labels.grid, labels.ids, members, box),
      );
      if (!mesh) return;
      meshes.set(region.stamp, mesh);
      // After an edit, the voxels are no longer those that the other regions were counted in.
      if (outdated || edits !== editCount.value) return schedule();
    }
    structures.value = regions.flatMap((region) => {
      const mesh = meshes.get(region.stamp);
      return mesh ? { ...region, mesh } : [];
    });
    meshes = new Map(structures.value.map((each) => [each.stamp, each.mesh]));
    unmeshed.value = 0;
  }

  async function start(): Promise<void> {
    if (running || ended || slicesBusy.value || !wanted()) return;
    running = true;
    await catchUp().catch(reportError);
    running = false;
    if (outdated) schedule();
  }

  function schedule(): void {
    outdated = true;
    clearTimeout(timer);
    timer = window.setTimeout(start, DELAY_MS);
  }

  const settings = (): unknown =>
    labelLayers.value.map((layer) => {
      const { level, visible, hidden, activeLabel: active } = viewOf(layer);
      return [shownLabels(layer), level, visible, [...hidden], active];
    });
  watch(
    [settings, voxelRevision, slicesBusy, activeLabel, showsAll, meshedLayers, wanted],
    schedule,
    { immediate: true },
  );
  onScopeDispose(() => {
    ended = true;
    mesher.stop();
    [structures.value, unmeshed.value] = [[], 0];
  });
}
