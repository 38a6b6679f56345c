import { computed } from 'vue';
import { AXES, distance, IDENTITY } from '../../core/geometry/affine.ts';
import { boxAround, boxCentre } from '../../core/geometry/grid.ts';
import { turned } from '../../core/geometry/vectors.ts';
import { alongRay } from '../../core/mesh/ray.ts';
import { voxelRevision } from '../project/voxels.ts';
import { coats } from '../viewer/coats.ts';
import type { Clip, Content, Part, Plane } from '../viewer/content.ts';
import { boxOf } from '../viewer/contours.ts';
import { cursorMm, sceneBox } from '../viewer/navigation.ts';
import { eyeOn, orbit, type Eye } from '../viewer/orbit.ts';
import { PLANE_PIXELS, planeAcross } from '../viewer/planes.ts';
import { rasterAcross, sectionLine } from './along.ts';
import { skull } from './anatomy.ts';
import { BONE_COLOUR, pixels } from './colouring.ts';
import { hardParts } from './hard-parts.ts';
import { shownSurface } from './measuring.ts';
import { softParts } from './soft-parts.ts';
import { settings, stored } from './state.ts';
import { clickInScene } from './tools.ts';
import { upright } from './upright.ts';

/** Room for what stands on the skull. */
const MARGIN_MM = 2;

const pickSkull: Part['pick'] = (hit, ray) => clickInScene(alongRay(ray, hit.distanceMm));

const skullParts = computed((): Part[] => {
  const [mesh, { opacity }] = [shownSurface.value, settings.value];
  if (!mesh || !opacity) return [];
  const own = mesh === skull.value?.outer ? pixels.value : undefined;
  return [
    {
      key: 'skull',
      name: 'Skull',
      mesh,
      colour: BONE_COLOUR,
      opacity,
      pixels: own,
      pick: pickSkull,
    },
  ];
});

const clip = computed(
  (): Clip | null =>
    sectionLine.value && { atMm: sectionLine.value.targetMm, away: sectionLine.value.out },
);

/** The section's picture. Without a skull, the three slices say where the head is. */
const planes = computed((): Plane[] => {
  const [plan, line, box] = [stored.value, sectionLine.value, sceneBox.value];
  if (coats.value.length === 0) return [];
  void voxelRevision.value;
  if (plan && line) {
    const side = 2 * PLANE_PIXELS;
    const raster = rasterAcross(plan, line, boxCentre(box), distance(box.min, box.max) / side, [
      side,
      side,
    ]);
    return [{ raster, box, coats: coats.value }];
  }
  if (plan?.skull || plan?.trajectories.length) return [];
  return AXES.map((normal) => planeAcross(normal, cursorMm.value[normal], box, coats.value));
});

export const content = computed((): Content => ({
  parts: [...hardParts.value, ...softParts.value, ...skullParts.value],
  planes: planes.value,
  clip: clip.value,
}));

export const eye = computed((): Eye => {
  const box = skull.value && boxOf(skull.value.outer);
  const seen = eyeOn(
    box ? boxAround([box.min, box.max], MARGIN_MM) : sceneBox.value,
    orbit,
    orbit.zoom,
    orbit.shiftMm,
  );
  const [towards, up, right] = [seen.towards, seen.up, seen.right].map((way) =>
    turned(upright.value?.toWorld ?? IDENTITY, way),
  );
  return { ...seen, towards, up, right };
});
