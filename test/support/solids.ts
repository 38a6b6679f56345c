import { expect } from 'vitest';
import { healthOf } from '../../core/mesh/health.ts';
import type { Mesh } from '../../core/mesh/surface.ts';

/** What a mesh holds, which must be watertight, look outwards, and nowhere pass through itself. */
export function soundVolumeMm3(mesh: Mesh, pieces = 1): number {
  const health = healthOf(mesh);
  expect(health).toMatchObject({
    closed: true,
    pieces,
    nonManifoldEdges: 0,
    flippedTriangles: 0,
    degenerateTriangles: 0,
    intersectingTriangles: 0,
  });
  expect(health.volumeMm3).toBeGreaterThan(0);
  return health.volumeMm3!;
}

export const ballMm3 = (radiusMm: number) => (4 / 3) * Math.PI * radiusMm ** 3;
