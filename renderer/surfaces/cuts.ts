import { computed, ref, watch } from 'vue';
import { joinVertices } from '../../core/flattening/paths.ts';
import { pointAt } from '../../core/mesh/vertices.ts';
import { takeBack } from '../project/edits.ts';
import { project, surfaces } from '../project/state.ts';
import type { Lines } from '../viewer/content.ts';
import { lifted } from './lifting.ts';
import { inSurfaces, scene } from './settings.ts';
import { sheets, type Sheet } from './shapes.ts';

const COLOUR = '#ff3fb4';

/** Clicks on the cortex draw the cuts of a flat map, and do not move the cursor. */
export const drawingCuts = ref(false);
/** The next click goes on with the last cut. */
const isOpen = ref(false);

export const cuts = computed(() =>
  scene.value.cuts.filter(({ surface }) => surfaces.value.some(({ id }) => id === surface)),
);

export function addToCut({ surface }: Sheet, vertex: number): void {
  const last = scene.value.cuts.at(-1);
  if (isOpen.value && last?.surface === surface.id) last.vertices.push(vertex);
  else scene.value.cuts.push({ surface: surface.id, vertices: [vertex] });
  isOpen.value = true;
}

export function endCut(): void {
  isOpen.value = false;
}

export function takeBackPoint(): void {
  const last = cuts.value.at(-1);
  last?.vertices.pop();
  scene.value.cuts = cuts.value.filter(({ vertices }) => vertices.length > 0);
  isOpen.value = !!last?.vertices.length;
}

export function cutsOn(surface: number): number[][] {
  return cuts.value.flatMap((cut) => (cut.surface === surface ? [[...cut.vertices]] : []));
}

const anatomies = computed<Map<number, Sheet['anatomy']>>((last) => {
  const next = new Map(sheets.value.map(({ surface, anatomy }) => [surface.id, anatomy]));
  return last?.size === next.size && [...next].every(([id, mesh]) => last.get(id) === mesh)
    ? last
    : next;
});

/** Each cut along the edges that the flat map will be cut along. */
const paths = computed(() =>
  cuts.value.flatMap(({ surface, vertices }) => {
    const anatomy = anatomies.value.get(surface);
    return anatomy ? { surface, path: joinVertices(anatomy, [...vertices]) } : [];
  }),
);

export function cutLines({ surface, mesh }: Sheet): Lines[] {
  const own = drawingCuts.value ? paths.value.filter((each) => each.surface === surface.id) : [];
  const corners = own.flatMap(({ path }) =>
    path.slice(1).flatMap((vertex, n) => [path[n], vertex]),
  );
  if (corners.length === 0) return [];
  const ends = Float32Array.from(corners.flatMap((vertex) => pointAt(lifted(mesh), vertex)));
  return [{ ends, colour: COLOUR, pixels: 3 }];
}

/** The points of the cut that is being drawn. */
export const openPointsMm = computed(() => {
  const last = drawingCuts.value && isOpen.value ? cuts.value.at(-1) : undefined;
  const sheet = sheets.value.find(({ surface }) => surface.id === last?.surface);
  return last && sheet ? last.vertices.map((vertex) => pointAt(sheet.mesh.points, vertex)) : [];
});

watch([inSurfaces, () => project.value?.id], () => (drawingCuts.value = false));
watch(drawingCuts, endCut);
watch(
  () => drawingCuts.value && cuts.value.length > 0,
  (drawn) =>
    (takeBack.value = drawn ? { title: "Undo: the cut's last point", run: takeBackPoint } : null),
  { flush: 'sync' },
);
