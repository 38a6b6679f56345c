import { distance, perAxis, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import type { Spot } from '../viewer/tools.ts';

/** A press this many pixels from a point takes hold of it. A move of fewer is still a click. */
const GRIP = 6;

export function hasMoved(from: Spot, to: Spot): boolean {
  return Math.hypot(to.x - from.x, to.y - from.y) > GRIP;
}

export function withDepth(point: Vec3, normal: Axis, depthMm: number): Vec3 {
  return perAxis((a) => (a === normal ? depthMm : point[a]));
}

function nearest(points: readonly Vec3[], { worldMm, pixelMm }: Spot, pixels: number): number {
  const awayMm = points.map((point) => distance(point, worldMm));
  const leastMm = Math.min(...awayMm);
  return leastMm <= pixels * pixelMm ? awayMm.indexOf(leastMm) : -1;
}

/** The place in the list of the point under the pointer, or -1. */
export function pointUnder(points: readonly Vec3[], spot: Spot): number {
  return nearest(points, spot, GRIP);
}

/** The place in a closed outline of the point that starts the edge under the pointer, or -1. */
export function edgeUnder(points: readonly Vec3[], spot: Spot): number {
  const feet = points.map((from, n) => {
    const to = points[(n + 1) % points.length];
    const products = perAxis((a) => (spot.worldMm[a] - from[a]) * (to[a] - from[a]));
    const along = products.reduce((sum, each) => sum + each) / distance(from, to) ** 2 || 0;
    return perAxis((a) => from[a] + Math.max(0, Math.min(1, along)) * (to[a] - from[a]));
  });
  return nearest(feet, spot, GRIP / 2);
}
