import { computed } from 'vue';
import { type Vec3 } from '../../core/geometry/affine.ts';
import { bordersOf, placeBorders } from '../../core/mapping/borders.ts';
import { nearestCorner, placeOn } from '../../core/mesh/ray.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { nearest, pointAt } from '../../core/mesh/vertices.ts';
import { remembered } from '../../core/remembered.ts';
import type { Lines, Part } from '../viewer/content.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { addToCut, cutLines, drawingCuts } from './cuts.ts';
import { lifted } from './lifting.ts';
import { overlayOn, pixelsOf, readingAt } from './overlays.ts';
import { meshOf } from './pieces.ts';
import { goToPicked, pickedName, scene } from './settings.ts';
import { isCortex, sheets, shownSurfaces, surfaceViewOf, unfolded, type Sheet } from './shapes.ts';

/** A cursor farther from the mid surface is not in the cortex. */
const REACH_MM = 2;
const CONTOUR_COLOURS: Record<string, string> = {
  white: '#ffd866',
  mid: '#7fd6ff',
  pial: '#ff6f61',
};

const borders = remembered((triangles: Uint32Array) =>
  remembered((ids: Uint32Array) => bordersOf(triangles, ids)),
);
const borderEnds = remembered((mesh: Mesh) =>
  remembered((ids: Uint32Array) => placeBorders(borders(mesh.triangles)(ids), lifted(mesh))),
);

function borderLines({ surface, mesh }: Sheet): Lines[] {
  const ids = overlayOn(surface, scene.value.borders)?.values;
  return ids instanceof Uint32Array
    ? [{ ends: borderEnds(mesh)(ids), colour: '#141414', pixels: 1.5 }]
    : [];
}

function partOf(sheet: Sheet): Part {
  const { surface, key, name, mesh, anatomy } = sheet;
  const { colour, opacity } = surfaceViewOf(surface);
  const lines = [...borderLines(sheet), ...cutLines(sheet)];
  const pick: Part['pick'] = (hit) => {
    if (drawingCuts.value) return addToCut(sheet, nearestCorner(hit));
    const text = readingAt(surface, nearestCorner(hit)) || name;
    if (anatomy) goToPicked(placeOn((sheet.unfolded ? anatomy : mesh).points, hit), text);
    else pickedName.value = text;
  };
  return {
    key,
    name,
    mesh,
    colour,
    opacity,
    side: surface.side,
    pixels: pixelsOf(sheet),
    lines,
    pick,
  };
}

export const sheetParts = computed(() =>
  sheets.value.filter(({ surface }) => !unfolded.value || isCortex(surface)).map(partOf),
);

/** Where the 3D view marks the cursor: on an unfolded cortex, at the vertex that lies there in the animal. */
export const markedMm = computed((): Vec3 | undefined => {
  if (!unfolded.value) return cursorMm.value;
  const near = sheets.value.flatMap(({ anatomy, mesh, unfolded: moved }) => {
    if (!anatomy || !moved) return [];
    const [vertex, gapMm] = nearest(anatomy.points, cursorMm.value);
    return gapMm < REACH_MM && mesh.triangles.includes(vertex)
      ? { gapMm, atMm: pointAt(mesh.points, vertex) }
      : [];
  });
  return near.sort((a, b) => a.gapMm - b.gapMm).at(0)?.atMm;
});

/** White and pial, or else the mid surface, and every other mesh that lies in the animal. */
export const sheetContours = computed(() =>
  shownSurfaces.value.flatMap((surface) => {
    const hasBank = surface.shapes.some(({ state }) => state === 'white' || state === 'pial');
    return surface.shapes.flatMap((shape) => {
      const colour = shape.state ? CONTOUR_COLOURS[shape.state] : surfaceViewOf(surface).colour;
      const mesh = colour && !(hasBank && shape.state === 'mid') && meshOf(shape);
      return mesh ? { mesh, colour } : [];
    });
  }),
);
