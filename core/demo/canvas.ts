import { scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import { AIR, type Material } from './materials.ts';
import { clamp, type Shape } from './shapes.ts';

const VOXEL_MM = 0.5;
const EDGE_MM = 0.7;
const [NX, NY, NZ] = [88, 232, 168];
const [X0, Y0, Z0] = [VOXEL_MM / 2, -37.75, -33.75];

/** The right half of the head. Mirroring it halves the work and makes the symmetry exact. */
export interface Canvas {
  t1: Float32Array;
  t2: Float32Array;
  ct: Float32Array;
  tissue: Uint8Array;
  regions: Uint8Array;
}

export function demoGrid(): Grid {
  const firstMm: Vec3 = [X0 - NX * VOXEL_MM, Y0, Z0];
  return { dims: [2 * NX, NY, NZ], affine: scaleAndShift([VOXEL_MM, VOXEL_MM, VOXEL_MM], firstMm) };
}

export function newCanvas(): Canvas {
  const size = NX * NY * NZ;
  return {
    t1: new Float32Array(size),
    t2: new Float32Array(size),
    ct: new Float32Array(size).fill(AIR.ct),
    tissue: new Uint8Array(size),
    regions: new Uint8Array(size),
  };
}

/** Images take the share of the voxel that is covered; labels go by the voxel's centre. */
export function deposit(
  canvas: Canvas,
  offset: number,
  distance: number,
  material: Material,
  region = 0,
): void {
  const share = clamp(0.5 - distance / EDGE_MM);
  if (share === 0) return;
  canvas.t1[offset] += share * (material.t1 - canvas.t1[offset]);
  canvas.t2[offset] += share * (material.t2 - canvas.t2[offset]);
  canvas.ct[offset] += share * (material.ct - canvas.ct[offset]);
  if (distance >= 0) return;
  canvas.tissue[offset] = material.tissue;
  canvas.regions[offset] = region;
}

/** Later shapes cover earlier ones. */
export function paint(canvas: Canvas, shape: Shape, material: Material, region = 0): void {
  forEachVoxel(shape, (offset, distance) => deposit(canvas, offset, distance, material, region), 0);
}

/**
 * Visits the voxels that a shape touches. Cubes are halved only near its surface, so voxels deeper
 * than `exactToMm` may be given the distance of their cube's centre.
 */
export function forEachVoxel(
  shape: Shape,
  visit: (offset: number, distance: number, x: number, y: number, z: number) => void,
  exactToMm = Infinity,
): void {
  function cube(i: number, j: number, k: number, size: number, known?: number): void {
    if (i >= NX || j >= NY || k >= NZ) return;
    const toCentre = ((size - 1) * VOXEL_MM) / 2;
    const x = X0 + i * VOXEL_MM + toCentre;
    const y = Y0 + j * VOXEL_MM + toCentre;
    const z = Z0 + k * VOXEL_MM + toCentre;
    const distance = known ?? shape(x, y, z);
    // Both bounds exceed the half diagonal, since distances are rough, and more so inside.
    if (distance > 2 * toCentre + EDGE_MM / 2) return;
    if (size === 1) return visit(i + NX * (j + NY * k), distance, x, y, z);
    const deep = distance < -(3 * toCentre + EDGE_MM + exactToMm) ? distance : known;
    const half = size >> 1;
    for (let n = 0; n < 8; n++) {
      cube(i + (n & 1) * half, j + ((n >> 1) & 1) * half, k + (n >> 2) * half, half, deep);
    }
  }
  cube(0, 0, 0, 256);
}

export type Side = 'left' | 'right';

/** Copies a canvas array into one side of an array on the demo grid. */
export function unfold(
  half: Float32Array | Uint8Array,
  whole: Int16Array | Uint8Array,
  side: Side,
): void {
  for (let row = 0; row < NY * NZ; row++) {
    const start = 2 * NX * row + (side === 'right' ? NX : 0);
    whole.set(half.subarray(NX * row, NX * (row + 1)), start);
    if (side === 'left') whole.subarray(start, start + NX).reverse();
  }
}
