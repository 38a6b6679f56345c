import { vec3 } from 'gl-matrix';
import { distance, perAxis, type Vec3 } from './affine.ts';

export interface Measure {
  /** From each point to the next. */
  lengthsMm: number[];
  /** At the middle one of three points. Null for two, or if an arm has no length. */
  degrees: number | null;
}

/** A ruler has two points, and an angle three. */
export function measureOf(points: readonly Vec3[]): Measure {
  const lengthsMm = points.slice(1).map((point, n) => distance(points[n], point));
  if (points.length < 3 || lengthsMm.includes(0)) return { lengthsMm, degrees: null };
  const [a, b] = [points[0], points[2]].map((end) => perAxis((c) => end[c] - points[1][c]));
  // An arc cosine would lose digits near 0 and 180 degrees.
  const radians = Math.atan2(vec3.length(vec3.cross([0, 0, 0], a, b)), vec3.dot(a, b));
  return { lengthsMm, degrees: (180 * radians) / Math.PI };
}

export function measureText(points: readonly Vec3[]): string {
  const { lengthsMm, degrees } = measureOf(points);
  if (degrees !== null) return `${degrees.toFixed(1)}°`;
  return `${lengthsMm.reduce((sum, mm) => sum + mm, 0).toFixed(2)} mm`;
}
