import { isClosed } from './measures.ts';
import type { Mesh } from './surface.ts';

/** Single-precision corners of faces that only touch may lie this far beyond each other. */
const SLACK_MM = 1e-5;
const LEAF_TRIANGLES = 6;

/** A box, as its three lows and three highs, around the triangles from `from` up to `to`. */
interface Branch {
  box: number[];
  from: number;
  to: number;
  halves?: [Branch, Branch];
}

/** Whether the edge between two vertices passes through a triangle that has neither. */
function pierces({ points: p, triangles }: Mesh, from: number, to: number, face: number): boolean {
  const a = triangles[3 * face],
    b = triangles[3 * face + 1],
    c = triangles[3 * face + 2];
  if (from === a || from === b || from === c || to === a || to === b || to === c) return false;
  const x = p[3 * a],
    y = p[3 * a + 1],
    z = p[3 * a + 2];
  const ux = p[3 * b] - x,
    uy = p[3 * b + 1] - y,
    uz = p[3 * b + 2] - z;
  const vx = p[3 * c] - x,
    vy = p[3 * c + 1] - y,
    vz = p[3 * c + 2] - z;
  const nx = uy * vz - uz * vy,
    ny = uz * vx - ux * vz,
    nz = ux * vy - uy * vx;
  const fx = p[3 * from] - x,
    fy = p[3 * from + 1] - y,
    fz = p[3 * from + 2] - z;
  const tx = p[3 * to] - x,
    ty = p[3 * to + 1] - y,
    tz = p[3 * to + 2] - z;
  const [above, below] = [fx * nx + fy * ny + fz * nz, tx * nx + ty * ny + tz * nz];
  if (above * below >= 0) return false;
  const square = nx * nx + ny * ny + nz * nz;
  if (Math.min(above * above, below * below) <= SLACK_MM ** 2 * square) return false;
  const t = above / (above - below);
  const hx = fx + t * (tx - fx),
    hy = fy + t * (ty - fy),
    hz = fz + t * (tz - fz);
  const u = nx * (hy * vz - hz * vy) + ny * (hz * vx - hx * vz) + nz * (hx * vy - hy * vx);
  const v = nx * (uy * hz - uz * hy) + ny * (uz * hx - ux * hz) + nz * (ux * hy - uy * hx);
  return u >= 0 && v >= 0 && u + v <= square;
}

function cuts(mesh: Mesh, face: number, other: number): boolean {
  const { triangles } = mesh;
  const a = triangles[3 * face],
    b = triangles[3 * face + 1],
    c = triangles[3 * face + 2];
  return pierces(mesh, a, b, other) || pierces(mesh, b, c, other) || pierces(mesh, c, a, other);
}

function boxesOf({ points, triangles }: Mesh): Float32Array {
  const boxes = new Float32Array(2 * triangles.length);
  for (let n = 0; n < triangles.length; n += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = points[3 * triangles[n] + axis];
      const [b, c] = [points[3 * triangles[n + 1] + axis], points[3 * triangles[n + 2] + axis]];
      boxes[2 * n + axis] = Math.min(a, b, c);
      boxes[2 * n + axis + 3] = Math.max(a, b, c);
    }
  }
  return boxes;
}

function meet(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (a[i + axis] > b[j + axis + 3] || b[j + axis] > a[i + axis + 3]) return false;
  return true;
}

/** Halves a box along its longest side, and sorts `order` to match. */
function branchOf(boxes: Float32Array, order: Uint32Array, from: number, to: number): Branch {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let n = from; n < to; n++) {
    for (let axis = 0, at = 6 * order[n]; axis < 3; axis++) {
      if (boxes[at + axis] < box[axis]) box[axis] = boxes[at + axis];
      if (boxes[at + axis + 3] > box[axis + 3]) box[axis + 3] = boxes[at + axis + 3];
    }
  }
  if (to - from <= LEAF_TRIANGLES) return { box, from, to, halves: undefined };
  const sides = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  const axis = sides.indexOf(Math.max(...sides));
  let middle = from;
  for (let n = from; n < to; n++) {
    const face = order[n];
    if (boxes[6 * face + axis] + boxes[6 * face + axis + 3] >= box[axis] + box[axis + 3]) continue;
    order[n] = order[middle];
    order[middle++] = face;
  }
  if (middle === from || middle === to) middle = (from + to) >> 1;
  const low = branchOf(boxes, order, from, middle);
  return { box, from, to, halves: [low, branchOf(boxes, order, middle, to)] };
}

/** The triangles that pass through another. Those that touch, or overlap in one plane, do not. */
export function crossingTriangles(mesh: Mesh): Uint32Array {
  const boxes = boxesOf(mesh);
  const faces = new Uint32Array(mesh.triangles.length / 3).map((_, n) => n);
  const [order, crosses] = [faces.slice(), new Uint8Array(faces.length)];
  function compare(a: Branch, b: Branch): void {
    if (!meet(a.box, 0, b.box, 0)) return;
    if (a === b && a.halves) {
      for (const half of a.halves) compare(half, half);
      return compare(...a.halves);
    }
    if (a.halves && (!b.halves || a.to - a.from >= b.to - b.from)) {
      for (const half of a.halves) compare(half, b);
      return;
    }
    if (b.halves) return compare(b, a);
    for (let i = a.from; i < a.to; i++) {
      for (let j = a === b ? i + 1 : b.from; j < b.to; j++) {
        const [one, other] = [order[i], order[j]];
        if ((crosses[one] && crosses[other]) || !meet(boxes, 6 * one, boxes, 6 * other)) continue;
        if (cuts(mesh, one, other) || cuts(mesh, other, one)) crosses[one] = crosses[other] = 1;
      }
    }
  }
  const root = branchOf(boxes, order, 0, faces.length);
  compare(root, root);
  return faces.filter((face) => crosses[face]);
}

/** What a mesh's user should be told: whether it is open, and whether it intersects itself. */
export function meshFlaws(mesh: Mesh): { open: boolean; intersectingTriangles: number } {
  return { open: !isClosed(mesh), intersectingTriangles: crossingTriangles(mesh).length };
}
