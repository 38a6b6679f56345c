import { TIE_NUDGE_MM, voxelCount, type Grid } from '../geometry/grid.ts';
import { cornersOf, type VertexLists } from '../mesh/topology.ts';
import { inVoxels, type Ribbon } from './ribbon.ts';

/** The voxels in each vertex's part of the ribbon, and the share of that part that each takes up. */
export interface VoxelShares extends VertexLists {
  /** A vertex's add up to 1, less what lies outside the grid. */
  shares: Float32Array;
}

/** Samples are a voxel apart at most, and there are at least this many from white to pial. */
const LEAST_DEPTHS = 8;
/** Bounds the work on a mesh that is far coarser than the grid. */
const MOST_SAMPLES = 64;

const samplesAlong = (voxels: number): number =>
  Math.min(MOST_SAMPLES, Math.max(1, Math.ceil(voxels - 1e-3)));

const gap = (p: Float64Array, a: number, q: Float64Array, b: number): number =>
  Math.sqrt((p[a] - q[b]) ** 2 + (p[a + 1] - q[b + 1]) ** 2 + (p[a + 2] - q[b + 2]) ** 2);

function doubleArea(p: Float64Array): number {
  const ux = p[3] - p[0],
    uy = p[4] - p[1],
    uz = p[5] - p[2];
  const vx = p[6] - p[0],
    vy = p[7] - p[1],
    vz = p[8] - p[2];
  return Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2);
}

/** Adds up weights by voxel, for one vertex after another. */
class Tally {
  count = 0;
  voxels = new Uint32Array(1 << 16);
  weights = new Float32Array(1 << 16);
  #first = 0;
  #total = 0;
  /** One more than the place where each voxel was last listed. */
  readonly #places: Uint32Array;

  constructor(grid: Grid) {
    this.#places = new Uint32Array(voxelCount(grid));
  }

  /** A voxel below 0 is outside the grid. */
  add(voxel: number, weight: number): void {
    this.#total += weight;
    if (voxel < 0) return;
    if (this.#places[voxel] <= this.#first) {
      if (this.count === this.voxels.length) this.#grow();
      this.voxels[this.count] = voxel;
      this.#places[voxel] = ++this.count;
    }
    this.weights[this.#places[voxel] - 1] += weight;
  }

  endVertex(): void {
    while (this.#first < this.count) this.weights[this.#first++] /= this.#total;
    this.#total = 0;
  }

  #grow(): void {
    const { voxels, weights, count } = this;
    (this.voxels = new Uint32Array(2 * count)).set(voxels);
    (this.weights = new Float32Array(2 * count)).set(weights);
  }
}

/** Samples the third of a triangle that is its first corner's, `across` times each way. */
function sampleCorner(p: Float64Array, across: number, { dims }: Grid, tally: Tally): void {
  // Without any area, a vertex still takes the voxels that it passes through.
  const weight = (doubleArea(p) + 1e-9) / across ** 2;
  for (let row = 0; row < across; row++) {
    for (let column = 0; column < across; column++) {
      const s = (row + 0.5) / across,
        t = (column + 0.5) / across;
      const b = s * (1 / 2 - t / 6),
        c = t * (1 / 2 - s / 6),
        a = 1 - b - c;
      const i = Math.floor(a * p[0] + b * p[3] + c * p[6] + 0.5);
      const j = Math.floor(a * p[1] + b * p[4] + c * p[7] + 0.5);
      const k = Math.floor(a * p[2] + b * p[5] + c * p[8] + 0.5);
      const inside = i >= 0 && j >= 0 && k >= 0 && i < dims[0] && j < dims[1] && k < dims[2];
      // The map from the square shrinks towards the triangle's centre.
      tally.add(inside ? i + dims[0] * (j + dims[1] * k) : -1, weight * (3 - s - t));
    }
  }
}

/** A vertex owns a third of each prism around it. `onProgress` gets the share that is done. */
export function voxelShares(
  ribbon: Ribbon,
  grid: Grid,
  onProgress?: (done: number) => void,
): VoxelShares {
  const [white, pial] = [ribbon.white, ribbon.pial].map((mesh) =>
    inVoxels(mesh, grid, TIE_NUDGE_MM),
  );
  const [{ triangles }, corners] = [ribbon.white, cornersOf(ribbon.white)];
  const starts = new Uint32Array(corners.starts.length);
  const [tally, section] = [new Tally(grid), new Float64Array(9)];
  for (let v = 0; v + 1 < starts.length; v++) {
    const depths = Math.max(LEAST_DEPTHS, samplesAlong(gap(white, 3 * v, pial, 3 * v)));
    for (let n = corners.starts[v]; n < corners.starts[v + 1]; n++) {
      const corner = corners.items[n],
        face = corner - (corner % 3),
        a = 3 * v;
      const b = 3 * triangles[face + ((corner + 1) % 3)],
        c = 3 * triangles[face + ((corner + 2) % 3)];
      for (let step = 0; step < depths; step++) {
        const depth = (step + 0.5) / depths;
        for (let axis = 0; axis < 3; axis++) {
          section[axis] = white[a + axis] + depth * (pial[a + axis] - white[a + axis]);
          section[axis + 3] = white[b + axis] + depth * (pial[b + axis] - white[b + axis]);
          section[axis + 6] = white[c + axis] + depth * (pial[c + axis] - white[c + axis]);
        }
        const edge = Math.max(gap(section, 0, section, 3), gap(section, 0, section, 6));
        sampleCorner(section, samplesAlong(edge / 2), grid, tally);
      }
    }
    tally.endVertex();
    starts[v + 1] = tally.count;
    if (v % 1024 === 0) onProgress?.(v / starts.length);
  }
  return { starts, items: tally.voxels, shares: tally.weights };
}
