import { fogOf } from '../../core/display/fog.ts';
import { glassOf } from '../../core/mesh/glass.ts';
import { isoSurface } from '../../core/mesh/iso.ts';
import type { Mask } from '../../core/mesh/mask.ts';
import { solidOf } from '../../core/mesh/solid.ts';
import { surfaceOf, type Mesh } from '../../core/mesh/surface.ts';
import { entryMap } from '../../core/planning/entry-map.ts';

/** What the page has a worker do. */
export const MESH_TASKS = {
  structure: surfaceOf,
  solid: (mask: Mask): Mesh => surfaceOf(solidOf(mask)),
  glass: glassOf,
  iso: isoSurface,
  fog: fogOf,
  entries: entryMap,
};
export type MeshTasks = typeof MESH_TASKS;
