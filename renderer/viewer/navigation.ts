import { computed, ref, shallowRef } from 'vue';
import {
  normalOf,
  orientationOf,
  rasterAround,
  worldAt,
  type Raster,
} from '../../core/display/raster.ts';
import { AXES, perAxis, transformPoint, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, boxAround, boxCentre, corners } from '../../core/geometry/grid.ts';
import { nearestVoxel, sliceStepMm, type Box } from '../../core/geometry/grid.ts';
import { dot, minus } from '../../core/geometry/vectors.ts';
import { layers, referenceLayer, view } from '../project/state.ts';
import { comparedSpace, comparison } from './comparison.ts';

const ZOOM_LIMITS = [0.25, 100];

/** Where the pointer is, while it is over a slice. */
export const pointer = shallowRef<{ worldMm: Vec3; normal: Axis; pressure?: number } | null>(null);
/** The view that fills the window. */
export const maximised = ref<Axis | '3D' | null>(null);
export const showCrosshair = ref(true);
export const showPlanes = ref(true);
export const meshBox = shallowRef<Box | null>(null);

/** A slice that follows no world axis. */
export interface Oblique {
  title: string;
  detail: string;
  /** Around the place on its plane that is nearest to the views' centre. */
  raster: (pixelMm: number, size: readonly number[]) => Raster;
  letters: (raster: Raster) => Record<string, string>;
  step: (steps: number) => void;
}
/** What is shown in place of the slice across each axis. */
export const obliques = shallowRef<Partial<Record<Axis, Oblique>>>({});

/** A box around every layer, or around the meshes of a project that has none. */
export const sceneBox = computed(() => {
  const points = (comparedSpace.value ? [comparedSpace.value] : layers.value).flatMap(({ grid }) =>
    corners(boundsMm(grid)),
  );
  return points.length > 0 ? boxAround(points) : (meshBox.value ?? boxAround([[0, 0, 0]], 1));
});

export const reachMm = computed(() => comparison.value?.reachMm ?? sceneBox.value);

const sliceGrid = computed(() => (comparedSpace.value ?? referenceLayer.value)?.grid);

function voxelCentreNear(worldMm: Vec3): Vec3 {
  const grid = sliceGrid.value;
  return grid ? transformPoint(grid.affine, nearestVoxel(grid, worldMm)) : worldMm;
}

/** Keeps a point's identity while its numbers stay, so that nothing redraws in vain. */
function steady(point: Vec3, last?: Vec3): Vec3 {
  return last && AXES.every((axis) => last[axis] === point[axis]) ? last : [...point];
}

export const cursorMm = computed<Vec3>((last) =>
  steady(view.value.cursorMm ?? voxelCentreNear(boxCentre(sceneBox.value)), last),
);
export const centreMm = computed<Vec3>((last) =>
  steady(view.value.centreMm ?? boxCentre(sceneBox.value), last),
);

/** Millimetres for each pixel. At zoom 1 everything fits, and all three slices share one scale. */
export function pixelMm([width, height]: readonly number[]): number {
  const { min, max } = sceneBox.value;
  const [x, y, z] = perAxis((axis) => max[axis] - min[axis]);
  return (1.04 * Math.max(x / width, y / width, y / height, z / height)) / view.value.zoom;
}

export function sliceRaster(normal: Axis, depthMm: number, size: readonly number[]): Raster {
  const oblique = obliques.value[normal];
  if (oblique) return oblique.raster(pixelMm(size), size);
  const centre = perAxis((axis) => (axis === normal ? depthMm : centreMm.value[axis]));
  return rasterAround(orientationOf(normal, view.value.radiological), centre, pixelMm(size), size);
}

/** How far a point lies in front of a view's slice. */
export function heightIn(normal: Axis): (worldMm: Vec3) => number {
  const raster = sliceRaster(normal, cursorMm.value[normal], [2, 2]);
  return (worldMm) => dot(minus(worldMm, worldAt(raster, 1, 1)), normalOf(raster));
}

export function moveCursor(worldMm: Vec3): void {
  const { min, max } = reachMm.value;
  view.value.cursorMm = perAxis((a) => Math.max(min[a], Math.min(max[a], worldMm[a])));
}

export function centreOnCursor(): void {
  view.value.centreMm = [...cursorMm.value];
}

/** Moves the cursor, and the views too if they might not show it. */
export function goTo(worldMm: Vec3): void {
  moveCursor(worldMm);
  if (view.value.zoom > 1 || view.value.centreMm) centreOnCursor();
}

export function stepSlice(axis: Axis, steps: number): void {
  const [oblique, grid] = [obliques.value[axis], sliceGrid.value];
  if (oblique) return oblique.step(steps);
  if (!grid) return;
  const upright = AXES.filter((a) => Math.abs(grid.affine[4 * a + axis]) > 1e-6).length === 1;
  const from = upright ? voxelCentreNear(cursorMm.value) : cursorMm.value;
  const depthMm = from[axis] + steps * sliceStepMm(grid, axis);
  if (depthMm < reachMm.value.min[axis] || depthMm > reachMm.value.max[axis]) return;
  moveCursor(perAxis((a) => (a === axis ? depthMm : cursorMm.value[a])));
}

export function panBy(shiftMm: Vec3): void {
  view.value.centreMm = perAxis((axis) => centreMm.value[axis] + shiftMm[axis]);
}

/** Zooms so that the given point stays where it is on the screen. */
export function zoomBy(factor: number, fixedMm = cursorMm.value): void {
  const zoom = Math.max(ZOOM_LIMITS[0], Math.min(ZOOM_LIMITS[1], view.value.zoom * factor));
  panBy(perAxis((axis) => (fixedMm[axis] - centreMm.value[axis]) * (1 - view.value.zoom / zoom)));
  view.value.zoom = zoom;
}

export function zoomToFit(): void {
  Object.assign(view.value, { zoom: 1, centreMm: null });
}

export function toggleMaximised(which: Axis | '3D'): void {
  maximised.value = maximised.value === which ? null : which;
}
