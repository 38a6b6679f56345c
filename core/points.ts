import type { Vec3 } from './geometry/affine.ts';

export interface Landmark {
  name: string;
  description: string;
  worldMm: Vec3;
  /** The other columns of its source, by their headings. They are carried along unchanged. */
  extra?: Record<string, string>;
}

export interface PointSet {
  landmarks: Landmark[];
  /** What was doubtful in the source. */
  warnings: string[];
}

export function movePoints(points: PointSet, move: (worldMm: Vec3) => Vec3): PointSet {
  const landmarks = points.landmarks.map((each) => ({ ...each, worldMm: move(each.worldMm) }));
  return { ...points, landmarks };
}

export function extraHeadings({ landmarks }: PointSet): string[] {
  return [...new Set(landmarks.flatMap(({ extra = {} }) => Object.keys(extra)))];
}
