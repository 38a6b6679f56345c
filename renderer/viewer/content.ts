import type { Coat } from '../../core/display/composite.ts';
import type { Fog } from '../../core/display/fog.ts';
import type { Raster } from '../../core/display/raster.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Box } from '../../core/geometry/grid.ts';
import type { Side } from '../../core/labels/mirror.ts';
import type { Hit, Ray } from '../../core/mesh/ray.ts';
import type { Mesh } from '../../core/mesh/surface.ts';

export interface Lines {
  /** x, y and z of the two ends of each piece. */
  ends: Float32Array;
  colour: string;
  pixels: number;
}

/** One mesh in the 3D view. It is sent to the graphics card again only if one of its arrays is another. */
export interface Part {
  key: string;
  name: string;
  mesh: Mesh;
  colour: string;
  opacity: number;
  /** A colour for each vertex, in place of its own. */
  pixels?: Int32Array;
  lines?: Lines[];
  side?: Side | null;
  /** It shows only where it turns away from the eye, and is never clipped. */
  glass?: boolean;
  /** It is closed and solid. A plane closes its cut, so a click there is a click on it. */
  capped?: boolean;
  pick?: (hit: Hit, ray: Ray) => void;
}

export interface Plane {
  raster: Raster;
  /** What the raster covers. */
  box: Box;
  coats: readonly Coat[];
  /** It closes the clipped structures, and is clear elsewhere. */
  isCap?: boolean;
}

/** Cuts away what lies beyond a point, in the direction of a unit vector. */
export interface Clip {
  atMm: Vec3;
  away: Vec3;
}

/** All that the 3D view shows. */
export interface Content {
  parts: Part[];
  planes: Plane[];
  /** It also shows faintly through whatever hides it. */
  ghost?: Part;
  clip?: Clip | null;
  fog?: Fog | null;
}

export const areSame = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((each, n) => each === b[n]);

function arraysOf({ mesh, pixels, lines = [] }: Part): unknown[] {
  return [mesh.points, mesh.triangles, pixels, ...lines.map(({ ends }) => ends)];
}

export function haveSameArrays(a: Part, b: Part): boolean {
  return areSame(arraysOf(a), arraysOf(b));
}

export function looksAlike(a: Content, b: Content): boolean {
  const [first, second] = [a, b].map(({ parts, planes, ghost, clip, fog }) => [
    ...parts.flatMap((part) => [...arraysOf(part), part.colour, part.opacity]),
    ...[...planes, !ghost, clip, fog],
  ]);
  return areSame(first, second);
}
