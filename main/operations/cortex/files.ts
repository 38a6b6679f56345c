import { meanCurvaturePerMm } from '../../../core/cortex/measures.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { newLabel } from '../../../core/labels/table.ts';
import { corticalMesh, type SurfaceState } from '../../../core/mesh/stored.ts';
import type { Mesh } from '../../../core/mesh/surface.ts';
import { vertexAreasMm2 } from '../../../core/mesh/topology.ts';
import { vertexValues } from '../../../core/mesh/vertex-data.ts';
import type { FolderFile } from '../../files/output-kinds.ts';

const WALL = newLabel(1, { name: 'Medial wall', colour: '#808080' });

const sided = (name: string, side?: Side): string => (side ? `${side[0]}h.${name}` : name);

export function surfaceFile(mesh: Mesh, state: SurfaceState, side: Side): FolderFile {
  return {
    name: sided(`${state}.surf.gii`, side),
    kind: 'mesh',
    value: corticalMesh(mesh, state, side),
  };
}

export function wallFile(wall: Uint8Array, side: Side): FolderFile {
  const maps = [{ name: WALL.name, values: Uint32Array.from(wall) }];
  const table = { levels: 1, labels: [WALL] };
  return {
    name: sided('medial-wall.label.gii', side),
    kind: 'vertexData',
    value: { kind: 'labels', maps, table, side },
  };
}

export function measureFiles(
  surface: Mesh,
  sulcalDepthMm: Float32Array,
  thicknessMm: Float32Array | undefined,
  side?: Side,
): FolderFile[] {
  const maps = {
    Curvature: meanCurvaturePerMm(surface),
    'Sulcal depth': sulcalDepthMm,
    Area: vertexAreasMm2(surface),
    ...(thicknessMm && { Thickness: thicknessMm }),
  };
  return Object.entries(maps).map(([name, values]) => ({
    name: sided(`${name.toLowerCase().replace(' ', '-')}.shape.gii`, side),
    kind: 'vertexData',
    value: vertexValues(name, values, side),
  }));
}

/** Over the vertices that have any thickness, by their area. */
export function meanThicknessMm(surface: Mesh, thicknessMm: Float32Array): number {
  let [sum, total] = [0, 0];
  vertexAreasMm2(surface).forEach((area, v) => {
    sum += area * thicknessMm[v];
    if (thicknessMm[v] > 0) total += area;
  });
  return sum / (total || 1);
}
