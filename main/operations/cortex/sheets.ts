import { isClosed, solidMeasures } from '../../../core/mesh/measures.ts';
import { moveMesh, type StoredMesh } from '../../../core/mesh/stored.ts';
import type { Mesh } from '../../../core/mesh/surface.ts';
import { requireFolded } from '../flattening/hemispheres.ts';
import type { Named } from '../ports.ts';

/** A folded surface whose faces look outwards, as the signs of curvature and depth depend on that. */
export function outwardSheet(surface: Named<StoredMesh>, warnings: string[]): Mesh {
  const { path, value } = surface;
  requireFolded(surface);
  if (!isClosed(value)) {
    warnings.push(
      `${path}: It is open, so inflation draws its rim in, and depths near that are doubtful.`,
    );
    return value;
  }
  if (solidMeasures(value).volumeMm3 >= 0) return value;
  warnings.push(`${path}: Its faces look inwards, and were taken the other way.`);
  return moveMesh(value, (worldMm) => worldMm, true);
}
