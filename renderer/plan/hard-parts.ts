import { computed } from 'vue';
import { stepped } from '../../core/geometry/vectors.ts';
import { ellipsoidMesh, rodMesh, tubeMesh } from '../../core/mesh/shapes.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import type { Part } from '../viewer/content.ts';
import { chambers, chance, craniotomies, readouts, screws, sinusMm } from './results.ts';
import { HAZARD_COLOURS } from './soft-parts.ts';
import { settings, stored } from './state.ts';

/** How far a probe is drawn beyond its entry. */
export const STANDING_MM = 12;
/** A thinner probe would not be seen. */
const THINNEST_MM = 0.5;
const OUTLINE_MM = 0.25;
const SCREW_HEAD_MM = 1.5;
const STEEL = '#b9c2cc';
export const CHAMBER_COLOUR = '#7fd1c9';

function part(key: string, mesh: Mesh, colour: string, opacity = 1): Part {
  return { key, name: key, mesh, colour, opacity };
}

const probes = computed(() =>
  readouts.value.flatMap(({ item, result }) => {
    if (!result) return [];
    const topMm = stepped(result.startMm, result.line.out, STANDING_MM);
    const radiusMm = Math.max(THINNEST_MM, item.probe.diameterMm) / 2;
    return part(`probe ${item.id}`, rodMesh(item.targetMm, topMm, radiusMm), item.colour);
  }),
);

const implants = computed(() => [
  ...chambers.value.flatMap(({ item, result }) =>
    result ? part(`chamber ${item.trajectory}`, result.mesh, CHAMBER_COLOUR, 0.7) : [],
  ),
  ...craniotomies.value.flatMap(({ item, result }) =>
    result
      ? part(`craniotomy ${item.id}`, tubeMesh(result.outlineMm, OUTLINE_MM, true), item.colour)
      : [],
  ),
  ...screws.value.flatMap(({ item, result }) => {
    if (!result) return [];
    const [tipMm, headMm] = [-item.lengthMm, SCREW_HEAD_MM].map((mm) =>
      stepped(result.atMm, result.out, mm),
    );
    return part(`screw ${item.id}`, rodMesh(tipMm, headMm, item.diameterMm / 2), STEEL);
  }),
]);

const sinus = computed(() => {
  const radiusMm = (stored.value?.sinusWidthMm ?? 0) / 2;
  if (!settings.value.hazards || sinusMm.value.length < 2) return [];
  return [part('sinus', tubeMesh(sinusMm.value, radiusMm), HAZARD_COLOURS.vessels, 0.45)];
});

export const ellipsoid = computed(() => {
  const found = settings.value.ellipsoid && chance.value?.result?.ellipsoid;
  return found
    ? [part('ellipsoid', ellipsoidMesh(found.centreMm, found.axesMm), '#ffffff', 0.5)]
    : [];
});

export const hardParts = computed(() =>
  [probes, implants, sinus, ellipsoid].flatMap(({ value }) => value),
);
