import { pixelOf } from '../../display/colourmaps.ts';
import type { Raster } from '../../display/raster.ts';
import { column, invert } from '../../geometry/affine.ts';
import { stepped, times, unit } from '../../geometry/vectors.ts';
import { vertexNormals } from '../../mesh/normals.ts';
import type { Mesh } from '../../mesh/surface.ts';

const PAPER = pixelOf([255, 255, 255]);

/** A mesh as it looks from in front of a picture, pale and lit from the upper left. */
export function reliefPixels(mesh: Mesh, { affine, width, height }: Raster): Int32Array {
  const [{ points: p, triangles: t }, m, normals] = [mesh, invert(affine), vertexNormals(mesh)];
  const [right, down] = [0, 1].map((axis) => times(unit(column(affine, axis)), -0.3));
  const light = unit(stepped(stepped(column(affine, 2), right), down));
  const [xs, ys, zs] = [0, 1, 2].map((r) =>
    new Float64Array(p.length / 3).map(
      (_, v) => m[r] * p[3 * v] + m[4 + r] * p[3 * v + 1] + m[8 + r] * p[3 * v + 2] + m[12 + r],
    ),
  );
  const shades = xs.map((_, v) => {
    const lit = light.reduce((sum, each, c) => sum + each * normals[3 * v + c], 0);
    return 110 + 135 * Math.abs(lit);
  });
  const pixels = new Int32Array(width * height).fill(PAPER);
  const nearest = new Float64Array(pixels.length).fill(-Infinity);
  for (let n = 0; n < t.length; n += 3) {
    const a = t[n],
      b = t[n + 1],
      c = t[n + 2];
    const area = (xs[b] - xs[a]) * (ys[c] - ys[a]) - (ys[b] - ys[a]) * (xs[c] - xs[a]);
    const left = Math.max(0, Math.ceil(Math.min(xs[a], xs[b], xs[c]) - 0.5));
    const end = Math.min(width, Math.max(xs[a], xs[b], xs[c]) - 0.5 + 1e-9);
    const bottom = Math.min(height, Math.max(ys[a], ys[b], ys[c]) - 0.5 + 1e-9);
    for (let y = Math.max(0, Math.ceil(Math.min(ys[a], ys[b], ys[c]) - 0.5)); y < bottom; y++) {
      for (let x = left; x < end; x++) {
        const dx = x + 0.5 - xs[a],
          dy = y + 0.5 - ys[a];
        const u = (dx * (ys[c] - ys[a]) - dy * (xs[c] - xs[a])) / area;
        const v = (dy * (xs[b] - xs[a]) - dx * (ys[b] - ys[a])) / area;
        const z = zs[a] + u * (zs[b] - zs[a]) + v * (zs[c] - zs[a]);
        if (!(u > -1e-9 && v > -1e-9 && u + v < 1 + 1e-9 && z > nearest[y * width + x])) continue;
        const grey = (shades[a] + u * (shades[b] - shades[a]) + v * (shades[c] - shades[a])) | 0;
        nearest[y * width + x] = z;
        pixels[y * width + x] = pixelOf([grey, grey, grey]);
      }
    }
  }
  return pixels;
}
