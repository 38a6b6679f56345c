import { Matrix, solve } from 'ml-matrix';
import { rewound, type Mesh } from '../mesh/surface.ts';
import { normalise } from './descent.ts';
import { woundOutwards } from './sheet.ts';
import { signedArea } from './strain.ts';

/** A spherical mesh at unit radius about the origin, wound anticlockwise seen from outside. */
export interface Globe {
  layout: Float64Array;
  triangles: Uint32Array;
}

/** That of FreeSurfer's and Workbench's spheres. */
const RADIUS = 100;
const RADIUS_TOLERANCE = 0.05;

/** The least-squares sphere: its centre, then its radius. */
function fitted(points: Float32Array): number[] {
  const [normal, sides] = [Matrix.zeros(4, 4).to2DArray(), [0, 0, 0, 0]];
  for (let n = 0; n < points.length; n += 3) {
    const row = [points[n], points[n + 1], points[n + 2], 1];
    for (let r = 0; r < 4; r++) {
      sides[r] += row[r] * (row[0] ** 2 + row[1] ** 2 + row[2] ** 2);
      for (let c = 0; c < 4; c++) normal[r][c] += row[r] * row[c];
    }
  }
  const [x, y, z, rest] = solve(new Matrix(normal), Matrix.columnVector(sides), true).to1DArray();
  return [x / 2, y / 2, z / 2, Math.sqrt(rest + (x * x + y * y + z * z) / 4)];
}

/** Of a whole sphere of any size and centre. Any other surface has none. */
export function globeOf(mesh: Mesh): Globe | undefined {
  const fit = fitted(mesh.points);
  const layout = Float64Array.from(mesh.points).map((value, n) => (value - fit[n % 3]) / fit[3]);
  const triangles = woundOutwards(mesh);
  let [area, error] = [0, 0];
  for (let at = 0; at < triangles.length; at += 3) area += signedArea(layout, triangles, at);
  for (let n = 0; n < layout.length; n += 3)
    error = Math.max(error, Math.abs(Math.hypot(layout[n], layout[n + 1], layout[n + 2]) - 1));
  const isWhole = error < RADIUS_TOLERANCE && Math.abs(area / (4 * Math.PI) - 1) < 0.25;
  return isWhole ? { layout: normalise(layout), triangles } : undefined;
}

/** The reverse of `meshOf`. */
export function unitGlobe({ points, triangles }: Mesh): Globe {
  return { layout: normalise(Float64Array.from(points)), triangles };
}

export function mirrored({ layout, triangles }: Globe): Globe {
  return { layout: layout.map((x, n) => (n % 3 === 0 ? -x : x)), triangles: rewound(triangles) };
}

export function meshOf({ layout, triangles }: Globe): Mesh {
  return { points: Float32Array.from(layout.map((value) => RADIUS * value)), triangles };
}
