import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { distance, type Vec3 } from '../../core/geometry/affine.ts';
import { pathAlong } from '../../core/mesh/geodesic.ts';
import { healthLines, healthOf } from '../../core/mesh/health.ts';
import { isEstimate, type StoredMesh } from '../../core/mesh/stored.ts';
import { treeOf } from '../../core/mesh/tree.ts';
import { Problem } from '../../core/problem.ts';
import { rounded } from '../../core/wording.ts';
import { operation } from './operation.ts';
import { argument, type Named } from './ports.ts';

/** A point that was picked on a surface lies nearer to it than this. */
const NEAR_MM = 1;

const MESH = argument('mesh', 'A GIFTI, FreeSurfer, STL, PLY or OBJ mesh.');

const doubtsOn = ({ path, value }: Named<StoredMesh>): string[] =>
  isEstimate(value) ? [`${path}: It is an estimate, not a measurement.`] : [];

export const meshHealth = operation({
  id: 'mesh.health',
  title: 'Mesh health',
  summary: 'Say whether a mesh is closed, what it measures, and which flaws it has.',
  inputs: { mesh: MESH },
  outputs: {},
  parameters: z.object({}),
  run({ mesh }) {
    const data = healthOf(mesh.value);
    return { outputs: {}, data, report: { lines: healthLines(data), warnings: doubtsOn(mesh) } };
  },
});

const end = (label: string): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  field(z.tuple([z.number(), z.number(), z.number()]), {
    label,
    summary: 'A point in RAS millimetres. The nearest place on the mesh stands for it.',
  });

export const meshDistance = operation({
  id: 'mesh.distance',
  title: 'Distance on a mesh',
  summary: 'Measure between two places on a mesh, straight and along its surface.',
  inputs: { mesh: MESH },
  outputs: {},
  parameters: z.object({ from: end('From'), to: end('To') }),
  run({ mesh }, { from, to }) {
    const warnings = doubtsOn(mesh);
    const [fromMm, toMm] = [from, to].map((given): Vec3 => {
      const found = treeOf(mesh.value).nearest(given);
      if (!found) throw new Problem(`${mesh.path}: It has no triangles.`, 'Give a surface.');
      if (found.distanceMm > NEAR_MM) {
        warnings.push(
          `${mesh.path}: The point ${given.join(', ')} lies ${rounded(found.distanceMm, 1)} mm off it, so its nearest place is used.`,
        );
      }
      return found.atMm;
    });
    const [straightMm, path] = [distance(fromMm, toMm), pathAlong(mesh.value, fromMm, toMm)];
    const lines = [
      `Straight           ${rounded(straightMm, 2)} mm`,
      `Along the surface  ${path ? `${rounded(path.lengthMm, 2)} mm` : 'none: the places lie on separate pieces'}`,
    ];
    const data = {
      fromMm,
      toMm,
      straightMm,
      alongMm: path?.lengthMm ?? null,
      pathMm: path?.pointsMm ?? [],
    };
    return { outputs: {}, data, report: { lines, warnings } };
  },
});
