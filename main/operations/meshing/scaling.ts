import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { scaleAndShift } from '../../../core/geometry/affine.ts';
import { areaMm2, boxOfMesh, solidMeasures } from '../../../core/mesh/measures.ts';
import { placeMesh, type Mesh } from '../../../core/mesh/surface.ts';
import { counted, rounded } from '../../../core/wording.ts';
import type { Result } from '../operation.ts';

export const SCALE_FIELD = {
  scale: field(z.number().positive().max(1000).default(1), {
    label: 'Scale',
    summary: 'Enlarge it this many times about the origin, for printing.',
  }),
};

/** The mesh at a scale. Its measures are those before that. */
export function scaledResult(mesh: Mesh, scale: number, what: string): Result<{ out: Mesh }> {
  const [{ volumeMm3, centreMm }, { min, max }] = [solidMeasures(mesh), boxOfMesh(mesh)];
  const [vertices, triangles] = [mesh.points.length / 3, mesh.triangles.length / 3];
  const data = {
    vertices,
    triangles,
    areaMm2: areaMm2(mesh),
    volumeMm3,
    centroid: centreMm,
    scale,
  };
  const size = max.map((mm, a) => rounded(scale * (mm - min[a]), 1)).join(' × ');
  const lines = [
    `${what}: ${counted(triangles, 'triangle')} around ${rounded(volumeMm3, 2)} mm³.`,
    `The mesh measures ${size} mm.`,
  ];
  const warnings =
    scale === 1 ? [] : [`It is ${scale} times life size, so its coordinates are not the animal's.`];
  const out = placeMesh(mesh, scaleAndShift([scale, scale, scale], [0, 0, 0]));
  return { outputs: { out }, data, report: { lines, warnings } };
}
