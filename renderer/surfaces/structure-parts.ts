import { computed } from 'vue';
import { pixelFor } from '../../core/display/colourmaps.ts';
import type { LabelCoat } from '../../core/display/composite.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { boxAround, boxCentre, offsetAt, voxelSizeMm } from '../../core/geometry/grid.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { alongRay, type Hit, type Ray } from '../../core/mesh/ray.ts';
import { evenlyAt } from '../../core/sampling.ts';
import { labelLayer, labelLayers, selectLayer, viewOf } from '../project/state.ts';
import type { Part } from '../viewer/content.ts';
import { boxOf } from '../viewer/contours.ts';
import { structures, type Structure } from './following.ts';
import { goToPicked, inSurfaces, scene, showsAll } from './settings.ts';
import { structuresShown } from './shapes.ts';

const TRANSLUCENT = 0.25;
/** In quarters of a voxel, from where the ray meets the mesh. Smoothing may leave a voxel on either side of it. */
const STEPS = [1, 2, 0, 3, 4, -1, 5, 6, -2, 7, 8];
const SAMPLES = 200;

export const structureBoxes = computed(() => structures.value.map(({ mesh }) => boxOf(mesh)));

/** The outermost first: by the mean distance of their surfaces from the middle of them all. */
const fromOutside = computed(() => {
  const middle = boxCentre(boxAround(structureBoxes.value.flatMap(({ min, max }) => [min, max])));
  const reaches = structures.value.map((structure) => {
    const { points } = structure.mesh;
    let sumMm = 0;
    for (let n = 0; n < SAMPLES; n++) {
      const at = 3 * evenlyAt(n, points.length / 3);
      sumMm += Math.hypot(
        points[at] - middle[0],
        points[at + 1] - middle[1],
        points[at + 2] - middle[2],
      );
    }
    return { structure, sumMm };
  });
  return reaches.sort((a, b) => b.sumMm - a.sumMm).map(({ structure }) => structure);
});

export const shownStructures = computed(() => {
  if (!showsAll.value) return structures.value;
  const seen = structuresShown.value ? fromOutside.value.filter(({ hidden }) => !hidden) : [];
  return seen.slice(Math.round(scene.value.peel * (seen.length - 1)));
});

const translucentIds = computed(
  () =>
    new Map(
      labelLayers.value.map((layer) => [
        layer.id,
        withDescendants(layer.table, viewOf(layer).translucent),
      ]),
    ),
);

function opacityOf({ layer, label }: Structure): number {
  if (!showsAll.value) return 1;
  if (translucentIds.value.get(layer.id)?.has(label.id)) return TRANSLUCENT;
  return activeIds.value.has(label.id) && layer.id === labelLayer.value?.id
    ? 1
    : scene.value.opacity;
}

const activeIds = computed(() => {
  const layer = labelLayer.value;
  return layer && scene.value.opacity < 1
    ? withDescendants(layer.table, [viewOf(layer).activeLabel])
    : new Set<number>();
});

/** A place in one of its voxels, so that the slices and the status bar show the same structure. */
function placeWithin({ labels: { grid, ids }, members }: Structure, hit: Hit, ray: Ray): Vec3 {
  const stepMm = Math.max(...voxelSizeMm(grid)) / 4;
  const steps = hit.distanceMm === 0 ? [0, ...STEPS] : STEPS;
  const places = steps.map((step) => alongRay(ray, hit.distanceMm + step * stepMm));
  return places.find((worldMm) => members.has(ids[offsetAt(grid, worldMm)])) ?? places[0];
}

export const structureParts = computed(() =>
  shownStructures.value.map((structure): Part => {
    const { key, layer, label, mesh } = structure;
    const pick = (hit: Hit, ray: Ray): void => {
      goToPicked(placeWithin(structure, hit, ray), label.name);
      // In Curate that would change what the brush paints.
      if (!inSurfaces.value) return;
      selectLayer(layer);
      viewOf(layer).activeLabel = label.id;
    };
    const opacity = opacityOf(structure);
    return {
      key,
      name: label.name,
      mesh,
      colour: label.colour,
      opacity,
      capped: opacity === 1,
      pick,
    };
  }),
);

/** The voxels of the solid structures, which close their cuts. */
export const capCoats = computed(() => {
  const solid = shownStructures.value.filter((structure) => opacityOf(structure) === 1);
  return [...new Set(solid.map(({ labels }) => labels))].map((labels): LabelCoat => {
    const own = solid.filter((structure) => structure.labels === labels);
    const pixels = new Map(
      own.flatMap(({ members, label }) => [...members].map((id) => [id, pixelFor(label.colour)])),
    );
    const colourOf = (id: number): number => pixels.get(id) ?? 0;
    return {
      kind: 'labels',
      grid: labels.grid,
      ids: labels.ids,
      colourOf,
      fillOpacity: 1,
      outlineOpacity: 1,
    };
  });
});
