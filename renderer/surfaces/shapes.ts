import { computed } from 'vue';
import {
  MID,
  MORPH_STATES,
  morphed,
  PIAL,
  placedBeside,
  stopsAround,
  type Stop,
} from '../../core/mesh/morphing.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { surfaceViewSchema, type SurfaceView } from '../../core/project/scene.ts';
import type { Shape, Surface } from '../../core/project/surface.ts';
import { remembered } from '../../core/remembered.ts';
import { surfaces } from '../project/state.ts';
import { meshOf } from './pieces.ts';
import { scene } from './settings.ts';

/** A mesh as it is drawn now. */
export interface Sheet {
  surface: Surface;
  key: string;
  name: string;
  mesh: Mesh;
  /** Where its vertices lie in the animal, if that is known. */
  anatomy?: Mesh;
  /** It is drawn somewhere else than there. */
  unfolded: boolean;
}

const DEFAULT_VIEW = surfaceViewSchema.parse({});

export function surfaceViewOf({ id }: Surface): SurfaceView {
  return scene.value.surfaces[id] ?? DEFAULT_VIEW;
}

export function setSurfaceView(surface: Surface, settings: Partial<SurfaceView>): void {
  scene.value.surfaces[surface.id] = { ...surfaceViewOf(surface), ...settings };
}

export const placeOf = ({ state }: Shape): number => (state ? MORPH_STATES.indexOf(state) : -1);
export const isCortex = ({ shapes }: Surface): boolean => shapes.some(({ state }) => state);
export const shownSurfaces = computed(() =>
  surfaces.value.filter((each) => surfaceViewOf(each).visible),
);
export const shownCortex = computed(() => shownSurfaces.value.filter(isCortex));

export const structuresShown = computed({
  get: () => scene.value.structures ?? shownCortex.value.length === 0,
  set: (shown) =>
    (scene.value.structures = shown === (shownCortex.value.length === 0) ? null : shown),
});

/** The places that the cortex can morph through. Between white and pial there is always a mid. */
export const morphPlaces = computed(() => {
  const held = new Set(shownCortex.value.flatMap(({ shapes }) => shapes.map(placeOf)));
  if (held.has(0) && held.has(PIAL)) held.add(MID);
  return MORPH_STATES.map((_, at) => at).filter((at) => held.has(at));
});

/** One shape of each state: that which the user chose last, or else the mid surface's. */
function shapesInUse({ shapes }: Surface): Shape[] {
  return MORPH_STATES.flatMap((state) => {
    const alike = shapes.filter((shape) => shape.state === state);
    const chosen = scene.value.shapes.findLast((id) => alike.some((shape) => shape.id === id));
    return (
      alike.find(({ id, name }) => (chosen ? id === chosen : /mid/.test(name))) ?? alike.at(0) ?? []
    );
  });
}

function stopsOf(surface: Surface): { stops: Stop[]; anatomy?: Mesh } | undefined {
  const stated = shapesInUse(surface);
  const given = stated.flatMap((shape) => {
    const mesh = meshOf(shape);
    return mesh ? { at: placeOf(shape), mesh } : [];
  });
  if (given.length === 0 || given.length < stated.length) return undefined;
  const inPlace = given.filter(({ at }) => at <= PIAL);
  const anatomy = inPlace.length > 0 ? morphed(inPlace, MID) : undefined;
  const beside = anatomy ?? given[0].mesh;
  const sign = surface.side ? (surface.side === 'left' ? -1 : 1) : 0;
  const stops = given.map(({ at, mesh }) => ({
    at,
    mesh: at <= PIAL ? mesh : placedBeside(mesh, MORPH_STATES[at], beside, sign),
  }));
  return { stops, anatomy };
}

const cortexOf = remembered((surface: Surface) => {
  const loaded = computed(() => stopsOf(surface));
  return computed((): Sheet[] => {
    if (!loaded.value) return [];
    const [{ stops, anatomy }, at] = [loaded.value, scene.value.morph];
    const unfolded = stopsAround(stops, at)[1].at > PIAL;
    return [
      {
        surface,
        key: `s${surface.id}`,
        name: surface.name,
        mesh: morphed(stops, at),
        anatomy,
        unfolded,
      },
    ];
  });
});

export const sheets = computed(() =>
  shownSurfaces.value.flatMap((surface) => [
    ...cortexOf(surface).value,
    ...surface.shapes.flatMap((shape): Sheet[] => {
      const mesh = !shape.state && meshOf(shape);
      return mesh
        ? [{ surface, key: `m${shape.id}`, name: shape.name, mesh, anatomy: mesh, unfolded: false }]
        : [];
    }),
  ]),
);

/** The cortex has left its place, so nothing else can be shown with it. */
export const unfolded = computed(() => sheets.value.some((sheet) => sheet.unfolded));
