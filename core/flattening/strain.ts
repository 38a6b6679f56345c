// A layout has three numbers a vertex, on the unit sphere or in the plane z = 1. On both, the
// determinant of a triangle's corners is twice its signed area, so one energy serves both.

/** The shape that each triangle would like: its area, and the cotangent at each corner. */
export interface Rest {
  triangles: Uint32Array;
  areas: Float64Array;
  cotangents: Float64Array;
}

type Points = Float32Array | Float64Array;

/** How much keeping areas counts beside keeping angles. */
const AREA_WEIGHT = 2;
/** Enough to give a sliver a shape that single precision can hold. */
export const ROUNDING = 0.02;

function squaredLength(p: Points, a: number, b: number): number {
  return (
    (p[3 * a] - p[3 * b]) ** 2 +
    (p[3 * a + 1] - p[3 * b + 1]) ** 2 +
    (p[3 * a + 2] - p[3 * b + 2]) ** 2
  );
}

/** `rounding` is the share of their mean that is added to each squared edge. */
export function restOf(points: Points, triangles: Uint32Array, rounding = 0): Rest {
  const cotangents = new Float64Array(triangles.length);
  let sum = 0;
  for (let n = 0; n < triangles.length; n += 3) {
    for (let c = 0; c < 3; c++) {
      const square = squaredLength(
        points,
        triangles[n + ((c + 1) % 3)],
        triangles[n + ((c + 2) % 3)],
      );
      sum += cotangents[n + c] = square;
    }
  }
  const added = (rounding * sum) / triangles.length;
  const areas = new Float64Array(triangles.length / 3);
  for (let n = 0; n < triangles.length; n += 3) {
    const a = cotangents[n] + added;
    const b = cotangents[n + 1] + added;
    const c = cotangents[n + 2] + added;
    const fourAreas = Math.sqrt(Math.max(4 * a * b - (a + b - c) ** 2, 1e-12 * (a + b + c) ** 2));
    areas[n / 3] = fourAreas / 4;
    cotangents[n] = (b + c - a) / fourAreas;
    cotangents[n + 1] = (c + a - b) / fourAreas;
    cotangents[n + 2] = (a + b - c) / fourAreas;
  }
  return { triangles, areas, cotangents };
}

export function scaledTo(rest: Rest, area: number): Rest {
  const factor = area / rest.areas.reduce((sum, each) => sum + each);
  return { ...rest, areas: rest.areas.map((each) => each * factor) };
}

/** Of the triangle that starts at `at`. It is above 0 unless the triangle is flipped. */
export function signedArea(p: Points, triangles: Uint32Array, at: number): number {
  const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
  const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
  const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
  return (
    (p[a] * (uy * vz - uz * vy) + p[a + 1] * (uz * vx - ux * vz) + p[a + 2] * (ux * vy - uy * vx)) /
    2
  );
}

/**
 * The cost of a layout's distortion of angles (MIPS) and of areas: 0 for none, and infinite once a
 * triangle flips. Fills in its gradient, and each triangle's cost before the ideal is taken off.
 */
export function strain(
  { triangles, areas, cotangents }: Rest,
  p: Float64Array,
  gradient: Float64Array,
  costs?: Float64Array,
): number {
  gradient.fill(0);
  let total = 0;
  for (let t = 0, n = 0; t < areas.length; t++, n += 3) {
    const a = 3 * triangles[n];
    const b = 3 * triangles[n + 1];
    const c = 3 * triangles[n + 2];
    const ax = p[a], ay = p[a + 1], az = p[a + 2]; // prettier-ignore
    const bx = p[b], by = p[b + 1], bz = p[b + 2]; // prettier-ignore
    const cx = p[c], cy = p[c + 1], cz = p[c + 2]; // prettier-ignore
    const ux = bx - ax, uy = by - ay, uz = bz - az; // prettier-ignore
    const vx = cx - ax, vy = cy - ay, vz = cz - az; // prettier-ignore
    const wx = cx - bx, wy = cy - by, wz = cz - bz; // prettier-ignore
    const area =
      (ax * (uy * vz - uz * vy) + ay * (uz * vx - ux * vz) + az * (ux * vy - uy * vx)) / 2;
    if (!(area > 0)) return Infinity;
    const ratio = area / areas[t];
    const stretch =
      cotangents[n] * (wx * wx + wy * wy + wz * wz) +
      cotangents[n + 1] * (vx * vx + vy * vy + vz * vz) +
      cotangents[n + 2] * (ux * ux + uy * uy + uz * uz);
    const ofAngles = stretch / (4 * ratio);
    const cost = ofAngles + (AREA_WEIGHT / 2) * areas[t] * (ratio + 1 / ratio);
    total += cost - (1 + AREA_WEIGHT) * areas[t];
    if (costs) costs[t] = cost;

    const push = ((AREA_WEIGHT / 2) * (1 - 1 / (ratio * ratio)) - ofAngles / area) / 2;
    const w = cotangents[n] / (2 * ratio);
    const v = cotangents[n + 1] / (2 * ratio);
    const u = cotangents[n + 2] / (2 * ratio);
    gradient[a] += push * (by * cz - bz * cy) - u * ux - v * vx;
    gradient[a + 1] += push * (bz * cx - bx * cz) - u * uy - v * vy;
    gradient[a + 2] += push * (bx * cy - by * cx) - u * uz - v * vz;
    gradient[b] += push * (cy * az - cz * ay) + u * ux - w * wx;
    gradient[b + 1] += push * (cz * ax - cx * az) + u * uy - w * wy;
    gradient[b + 2] += push * (cx * ay - cy * ax) + u * uz - w * wz;
    gradient[c] += push * (ay * bz - az * by) + v * vx + w * wx;
    gradient[c + 1] += push * (az * bx - ax * bz) + v * vy + w * wy;
    gradient[c + 2] += push * (ax * by - ay * bx) + v * vz + w * wz;
  }
  return total;
}

/** Weights of a Laplacian that is about as stiff as the strain is at this layout. */
export function stiffness(rest: Rest, layout: Float64Array): Float64Array {
  const costs = new Float64Array(rest.areas.length);
  strain(rest, layout, new Float64Array(layout.length), costs);
  const { areas, cotangents } = restOf(layout, rest.triangles);
  return cotangents.map((cotangent, n) => {
    const t = Math.floor(n / 3);
    return (cotangent * costs[t]) / (4 * areas[t]);
  });
}
