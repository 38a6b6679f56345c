import { computed } from 'vue';
import { meanCurvaturePerMm } from '../../core/cortex/measures.ts';
import { smoothedValues } from '../../core/cortex/smoothing.ts';
import type { ColourBar } from '../../core/display/colour-bar.ts';
import { colourRamp } from '../../core/display/colourmaps.ts';
import {
  rangeOfValues,
  shaded,
  withLabels,
  withValues,
} from '../../core/display/vertex-colours.ts';
import { withoutSide } from '../../core/project/sideless.ts';
import { labelNamer } from '../../core/labels/table.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { neighboursOf } from '../../core/mesh/topology.ts';
import { overlayViewSchema, type OverlayView } from '../../core/project/scene.ts';
import type { Overlay, Surface } from '../../core/project/surface.ts';
import { remembered } from '../../core/remembered.ts';
import { valuesOf } from './pieces.ts';
import { scene } from './settings.ts';
import { isCortex, shownSurfaces, surfaceViewOf, type Sheet } from './shapes.ts';

/** The curvature, per mm, over which a gyrus's light turns into a sulcus's dark. */
const SHADOW_SPAN = 0.1;
const DEFAULT_VIEW = overlayViewSchema.parse({});

/** Overlays whose names differ only by the side are one theme, and are shown together. */
export const themeOf = ({ name }: Overlay): string => withoutSide(name);

export const themes = computed(
  () =>
    new Map(
      shownSurfaces.value.flatMap(({ overlays }) => overlays.map((each) => [themeOf(each), each])),
    ),
);

export const overlayViewOf = (theme: string): OverlayView =>
  Object.hasOwn(scene.value.overlays, theme) ? scene.value.overlays[theme] : DEFAULT_VIEW;

export function setOverlayView(settings: Partial<OverlayView>): void {
  const { overlays, colours } = scene.value;
  scene.value.overlays = { ...overlays, [colours]: { ...overlayViewOf(colours), ...settings } };
}

export function overlayOn(
  { overlays }: Surface,
  theme: string,
): { overlay: Overlay; values: Float32Array | Uint32Array } | undefined {
  const overlay = overlays.findLast((each) => themeOf(each) === theme);
  const values = overlay && valuesOf(overlay, overlayViewOf(theme).map);
  return values && { overlay, values };
}

const automaticRange = computed(() =>
  rangeOfValues(
    shownSurfaces.value.flatMap((surface) => {
      const values = overlayOn(surface, scene.value.colours)?.values;
      return values instanceof Float32Array ? [values] : [];
    }),
  ),
);

/** Null unless values colour the surfaces. */
export const colourBar = computed((): ColourBar | null => {
  const [theme, overlay] = [scene.value.colours, themes.value.get(scene.value.colours)];
  if (overlay?.kind !== 'values') return null;
  const { range, colourMap, threshold, map } = overlayViewOf(theme);
  const own = overlay.maps.at(map) ?? '';
  // A map's own name is worth the room if it tells maps apart or gives a unit.
  const title = overlay.maps.length > 1 || own.endsWith(')') ? own || `${theme} ${map + 1}` : theme;
  const usual =
    automaticRange.value[0] < 0 && automaticRange.value[1] > 0 ? 'Blue to red' : 'Viridis';
  return { title, range: range ?? automaticRange.value, colourMap: colourMap ?? usual, threshold };
});

export const hasNoValues = computed(() =>
  shownSurfaces.value.some((surface) =>
    overlayOn(surface, scene.value.colours)?.values.every(Number.isNaN),
  ),
);

const shadowOf = remembered((anatomy: Mesh) =>
  smoothedValues(meanCurvaturePerMm(anatomy), neighboursOf(anatomy), 6).map((curvature) =>
    Math.max(0, Math.min(1, 0.5 + curvature / SHADOW_SPAN)),
  ),
);

const pixelsOn = remembered((surface: Surface) =>
  remembered((basis: Mesh) =>
    computed(() => {
      const [found, bar] = [overlayOn(surface, scene.value.colours), colourBar.value];
      const folded = isCortex(surface) && basis.points.length > 0;
      if (!found && !folded) return undefined;
      const shadow = folded ? shadowOf(basis) : new Float32Array(surface.vertices);
      const below = shaded(surfaceViewOf(surface).colour, shadow);
      if (found?.values instanceof Uint32Array)
        return withLabels(below, found.values, found.overlay.table);
      return found && bar
        ? withValues(below, found.values, { ...bar, ramp: colourRamp(bar.colourMap) })
        : below;
    }),
  ),
);

const NO_ANATOMY: Mesh = { points: new Float32Array(), triangles: new Uint32Array() };

/** Sulci are darker, so that they can be found once they are opened. */
export function pixelsOf({ surface, anatomy = NO_ANATOMY }: Sheet): Int32Array | undefined {
  return pixelsOn(surface)(anatomy).value;
}

/** What the overlays in sight say of a vertex. */
export function readingAt(surface: Surface, vertex: number): string {
  const readings = [...new Set([scene.value.colours, scene.value.borders])].flatMap((theme) => {
    const found = overlayOn(surface, theme);
    if (!found) return [];
    const value = found.values[vertex];
    if (found.overlay.kind === 'labels') return value ? labelNamer(found.overlay.table)(value) : [];
    return `${theme} ${Number.isNaN(value) ? 'missing' : Number(value.toPrecision(4))}`;
  });
  return readings.join(' · ');
}
