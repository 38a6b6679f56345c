import { computed } from 'vue';
import { AXES, perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, boxAround, boxCentre, corners, type Box } from '../../core/geometry/grid.ts';
import { FLAT } from '../../core/mesh/morphing.ts';
import { alongRay } from '../../core/mesh/ray.ts';
import { pointAt } from '../../core/mesh/vertices.ts';
import { voxelRevision } from '../project/voxels.ts';
import { coats } from '../viewer/coats.ts';
import type { Clip, Content, Part, Plane } from '../viewer/content.ts';
import { boxOf } from '../viewer/contours.ts';
import { cursorMm, sceneBox, showPlanes } from '../viewer/navigation.ts';
import { eyeOn, orbit, STANDARD_VIEWS } from '../viewer/orbit.ts';
import { planeAcross } from '../viewer/planes.ts';
import { fog, glassLayer, glassMesh, isoLevel, isoMesh, renderedImage } from './context.ts';
import { markPart } from './mark-parts.ts';
import { goToPicked, scene, showsAll } from './settings.ts';
import { morphPlaces, structuresShown, unfolded } from './shapes.ts';
import { sheetParts } from './sheet-parts.ts';
import { capCoats, structureBoxes, structureParts } from './structure-parts.ts';

const OUTLINE_POINTS = 20_000;
/** In its own colour, a structure could pass for a mark. */
const AROUND_MARKS = { colour: '#c8ced6', pixels: undefined, opacity: 0.2, capped: false };

export const isoParts = computed((): Part[] => {
  const [mesh, name] = [isoMesh.value, `${renderedImage.value?.name} at ${isoLevel.value}`];
  const pick: Part['pick'] = (hit, ray) => goToPicked(alongRay(ray, hit.distanceMm), name);
  const { opacity } = scene.value.image;
  return mesh?.triangles.length
    ? [{ key: 'iso', name, mesh, colour: '#e8dcc4', opacity, pick }]
    : [];
});

const glassParts = computed((): Part[] => {
  const [mesh, name] = [glassMesh.value, `Outline of ${glassLayer.value?.name}`];
  return mesh?.triangles.length
    ? [{ key: 'glass', name, mesh, colour: '#8fa3b8', opacity: 0.6, glass: true }]
    : [];
});

const anatomy = computed(() => {
  if (!showsAll.value) return structureParts.value;
  if (unfolded.value) return sheetParts.value;
  return [structureParts, sheetParts, isoParts, glassParts].flatMap(({ value }) => value);
});

const parts = computed(() => {
  if (!markPart.value) return anatomy.value;
  const faint = anatomy.value.map((part) => (part.glass ? part : { ...part, ...AROUND_MARKS }));
  return [markPart.value, ...faint];
});

export const planesShown = computed({
  get: () => (showsAll.value ? scene.value.planes : showPlanes.value),
  set: (shown) => (showsAll.value ? (scene.value.planes = shown) : (showPlanes.value = shown)),
});

const inPlace = computed(() => showsAll.value && !unfolded.value);
const clip = computed(() => (inPlace.value && scene.value.clip ? { ...scene.value.clip } : null));

const slices = computed((): Plane[] => {
  if (!planesShown.value || (showsAll.value && unfolded.value) || coats.value.length === 0)
    return [];
  void voxelRevision.value;
  const [box, atMm] = [sceneBox.value, cursorMm.value];
  return AXES.map((normal) => planeAcross(normal, atMm[normal], box, coats.value));
});

export function boxAroundAll(boxes: readonly Box[]): Box {
  return boxes.length > 0 ? boxAround(boxes.flatMap(({ min, max }) => [min, max])) : sceneBox.value;
}

const caps = computed((): Plane[] => {
  if (!clip.value || capCoats.value.length === 0) return [];
  const [{ axis, atMm }, box] = [clip.value, boxAroundAll(structureBoxes.value)];
  return [planeAcross(axis, atMm, box, capCoats.value, true)];
});

const knife = computed((): Clip | null => {
  if (!clip.value) return null;
  const { axis, sign, atMm } = clip.value;
  const only = (value: number): Vec3 => perAxis((a) => (a === axis ? value : 0));
  return { atMm: only(atMm), away: only(sign) };
});

export const content = computed((): Content => ({
  parts: parts.value,
  planes: [...slices.value, ...caps.value],
  // The planes would hide most of a deep structure.
  ghost: !showsAll.value && slices.value.length > 0 ? parts.value.at(0) : undefined,
  clip: knife.value,
  fog: inPlace.value ? fog.value : null,
}));

export function boxesOf({ parts: shown, planes, fog: volume }: Content): Box[] {
  return [
    ...shown.map(({ mesh }) => boxOf(mesh)),
    ...planes.flatMap(({ box, isCap }) => (isCap ? [] : box)),
    ...(volume ? [boundsMm(volume.grid)] : []),
  ];
}

/** Enough of its points to tell how far it reaches, seen from anywhere. */
export function outlinePoints(shown: Content): Vec3[] {
  const vertices = shown.parts.reduce((sum, { mesh }) => sum + mesh.points.length / 3, 0);
  const step = Math.ceil(vertices / OUTLINE_POINTS);
  const samples = shown.parts.flatMap(({ mesh: { points, triangles } }) =>
    Array.from({ length: Math.ceil(triangles.length / 6 / step) }, (_, n) =>
      pointAt(points, triangles[6 * step * n]),
    ),
  );
  const others = boxesOf({ ...shown, parts: [] }).flatMap(corners);
  return samples.length + others.length > 0 ? [...samples, ...others] : corners(sceneBox.value);
}

/** What the view turns about and is scaled to. Hiding and peeling leave it as it is. */
export const stageBox = computed(() => {
  if (!showsAll.value) return sceneBox.value;
  const all = inPlace.value && structuresShown.value ? structureBoxes.value : [];
  return boxAroundAll([...all, ...boxesOf(content.value)]);
});

export const isFlat = computed(
  () =>
    showsAll.value &&
    morphPlaces.value.includes(FLAT) &&
    (scene.value.morph > FLAT - 0.5 || morphPlaces.value.length === 1),
);

/** A flat map is only seen face on: from behind, it would pass for the other hemisphere. */
export const eye = computed(() =>
  eyeOn(stageBox.value, isFlat.value ? STANDARD_VIEWS.Top : orbit, orbit.zoom, orbit.shiftMm),
);

/** Flat maps have no orientation letters, so each is named above it. */
export const sideNotes = computed(() =>
  (isFlat.value ? content.value.parts : []).flatMap(({ side, mesh }) => {
    const atMm = boxCentre(boxOf(mesh)).with(1, boxOf(mesh).max[1]) as Vec3;
    return side ? { atMm, text: side === 'left' ? 'Left' : 'Right' } : [];
  }),
);
