import type { Side } from '../../labels/mirror.ts';
import { boxOfMesh } from '../../mesh/measures.ts';
import { statedSide, statedState, type StoredMesh, type SurfaceState } from '../../mesh/stored.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { vertexAreasMm2 } from '../../mesh/topology.ts';
import { sideNamed, stateNamed } from './names.ts';

/** Neither is known of a mesh that is not cortex, such as a skull. */
export interface SurfaceIdentity {
  side?: Side;
  state?: SurfaceState;
  warnings: string[];
}

/** Every program lays flat maps in one plane of z, and spheres about the origin. */
function stateByShape(mesh: Mesh): SurfaceState | undefined {
  const { min, max } = boxOfMesh(mesh);
  if (max[2] - min[2] < 1e-5 * (max[0] - min[0])) return 'flat';
  const radius = Math.hypot(...mesh.points.subarray(0, 3));
  for (let n = 0; n < mesh.points.length; n += 3) {
    const distance = Math.hypot(mesh.points[n], mesh.points[n + 1], mesh.points[n + 2]);
    if (Math.abs(distance - radius) > 0.01 * radius) return undefined;
  }
  // The corners of a box are as far from its centre, too.
  return mesh.points.length >= 3 * 42 ? 'sphere' : undefined;
}

/** A hemisphere ends at the midline, and with its flat face. Either alone could mislead. */
function sideByShape(mesh: Mesh): Side | undefined {
  const { min, max } = boxOfMesh(mesh);
  const marginMm = (max[0] - min[0]) / 10;
  let [atLow, atHigh] = [0, 0];
  vertexAreasMm2(mesh).forEach((area, vertex) => {
    if (mesh.points[3 * vertex] < min[0] + marginMm) atLow += area;
    if (mesh.points[3 * vertex] > max[0] - marginMm) atHigh += area;
  });
  if (Math.abs(max[0]) < marginMm && atHigh > 1.25 * atLow) return 'left';
  return Math.abs(min[0]) < marginMm && atLow > 1.25 * atHigh ? 'right' : undefined;
}

/** By what a .spec has `listed`, else by the file's metadata, else by its name, else by its shape. */
export function identifySurface(
  mesh: StoredMesh,
  path: string,
  listed: Partial<SurfaceIdentity> = {},
): SurfaceIdentity {
  const warnings: string[] = [];
  function firstOf<Word extends string>(words: (Word | undefined)[]): Word | undefined {
    const sources = ['its .spec file', 'its metadata', 'its name'];
    const first = words.findIndex(Boolean);
    const other = words.findIndex((word) => word && word !== words[first]);
    if (other >= 0) {
      warnings.push(
        `It is taken as ${words[first]} by ${sources[first]}, though it is ${words[other]} by ${sources[other]}.`,
      );
    }
    return words[first];
  }
  const state = firstOf([listed.state, statedState(mesh), stateNamed(path)]) ?? stateByShape(mesh);
  const side = firstOf([listed.side, statedSide(mesh), sideNamed(path)]);
  if (!state || state === 'sphere' || state === 'flat') return { side, state, warnings };
  const seen = sideByShape(mesh);
  if (seen && seen !== side) {
    warnings.push(
      side
        ? `It is said to be ${side}, but has the place and shape of a ${seen} hemisphere.`
        : `It names no side, and is taken as ${seen} by its place and shape.`,
    );
  }
  return { side: side ?? seen, state, warnings };
}
