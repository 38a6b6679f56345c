import { shallowReactive, watch } from 'vue';
import type { Mesh } from '../../core/mesh/surface.ts';
import { piecesOf, type Overlay, type Shape } from '../../core/project/surface.ts';
import { call } from '../api/call.ts';
import { reportError } from '../common/notices.ts';
import { project, surfaces } from '../project/state.ts';

type Values = Float32Array | Uint32Array;

// Each is fetched when it is first asked for, and freed when its piece leaves the project.
const meshes = shallowReactive(new Map<number, Mesh>());
const maps = shallowReactive(new Map<number, { map: number; values: Values }>());
/** The map that was last asked for of each piece. A shape has just the one. */
const asked = new Map<number, number>();

function fetchOnce<Value>(
  id: number,
  map: number,
  fetch: () => Promise<Value>,
  keep: (value: Value) => void,
): void {
  if (asked.get(id) === map) return;
  asked.set(id, map);
  const opened = project.value?.id;
  fetch().then((value) => {
    if (project.value?.id === opened && asked.get(id) === map) keep(value);
  }, reportError);
}

export function meshOf({ id }: Shape): Mesh | undefined {
  fetchOnce(
    id,
    0,
    () => call('surfaceShape', { id }),
    (mesh) => meshes.set(id, mesh),
  );
  return meshes.get(id);
}

/** Until a map has come, this gives the one before it. */
export function valuesOf({ id, maps: names }: Overlay, wanted: number): Values | undefined {
  const map = Math.min(wanted, names.length - 1);
  fetchOnce(
    id,
    map,
    () => call('surfaceMap', { id, map }),
    (values) => maps.set(id, { map, values }),
  );
  return maps.get(id)?.values;
}

watch(
  [surfaces, () => project.value?.id],
  ([all, opened], [, before]) => {
    const present = new Set(piecesOf(all).map(({ id }) => id));
    for (const id of asked.keys()) {
      if (opened !== before || !present.has(id))
        for (const held of [asked, meshes, maps]) held.delete(id);
    }
  },
  { flush: 'sync' },
);
