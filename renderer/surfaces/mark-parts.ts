import { shallowRef, watch } from 'vue';
import type { LabelCoat } from '../../core/display/composite.ts';
import { censusOf } from '../../core/labels/census.ts';
import { joined } from '../../core/mesh/joining.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { alongRay } from '../../core/mesh/ray.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { reportError } from '../common/notices.ts';
import type { Part } from '../viewer/content.ts';
import { createMesher, type Mesher } from './mesher.ts';
import { goToPicked } from './settings.ts';

const NAME = 'Differences';

/** Marks of all colours as one mesh, since only one shows through the slice planes. */
export const markPart = shallowRef<Part | null>(null);

async function partOf({ grid, ids, colourOf }: LabelCoat, mesher: Mesher): Promise<Part | null> {
  const meshes: (Mesh & { pixel: number })[] = [];
  for (const [id, { box }] of censusOf(grid, ids)) {
    const mesh = await mesher.run('structure', maskOfLabels(grid, ids, new Set([id]), box));
    if (!mesh) return null;
    meshes.push({ ...mesh, pixel: colourOf(id) });
  }
  const { points, triangles } = joined(meshes);
  const pixels = new Int32Array(points.length / 3);
  let first = 0;
  for (const each of meshes) pixels.fill(each.pixel, first, (first += each.points.length / 3));
  const pick: Part['pick'] = (hit, ray) => goToPicked(alongRay(ray, hit.distanceMm), NAME);
  const mesh = { points, triangles };
  return { key: 'marks', name: NAME, mesh, colour: '#ffffff', opacity: 1, pixels, pick };
}

export function showIn3d(marks: () => LabelCoat | undefined): void {
  watch(marks, async (coat, _, onCleanup) => {
    markPart.value = null;
    if (!coat) return;
    const mesher = createMesher();
    onCleanup(mesher.stop);
    const part = await partOf(coat, mesher).catch(reportError);
    if (part?.mesh.triangles.length) markPart.value = part;
    mesher.stop();
  });
}
