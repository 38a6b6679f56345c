import { compose, invert, perAxis, scaleAndShift, transformPoint } from '../geometry/affine.ts';
import type { Affine, Vec3 } from '../geometry/affine.ts';
import { voxelSizeMm, type Box } from '../geometry/grid.ts';
import { dot, minus } from '../geometry/vectors.ts';
import type { LabelSource } from './readouts.ts';

/** Of places that are equally near to within this, the first along the segment counts. */
const TIE_MM = 1e-5;

/** How near a segment comes to something, and at what share of its length. */
export interface Gap {
  mm: number;
  share: number;
}

/** Each cell has a bit for those of its eight parts that hold a voxel. */
interface Level {
  dims: Vec3;
  bits: Uint8Array;
}

function halved(
  from: Vec3,
  dims: Vec3,
  [nx, ny]: Vec3,
  values: ArrayLike<number>,
  holds: (value: number) => boolean,
): Level {
  const half = perAxis((axis) => (dims[axis] + 1) >> 1);
  const bits = new Uint8Array(half[0] * half[1] * half[2]);
  let [last, held] = [0, false];
  for (let k = 0; k < dims[2]; k++) {
    for (let j = 0; j < dims[1]; j++) {
      const row = from[0] + nx * (from[1] + j + ny * (from[2] + k));
      const cells = half[0] * ((j >> 1) + half[1] * (k >> 1));
      const bit = 1 << (2 * (j & 1) + 4 * (k & 1));
      for (let i = 0, count = dims[0]; i < count; i++) {
        if (values[row + i] !== last) held = holds((last = values[row + i]));
        if (held) bits[cells + (i >> 1)] |= bit << (i & 1);
      }
    }
  }
  return { dims: half, bits };
}

const beyond = (at: number, half: number): number =>
  at > half ? at - half : at < -half ? at + half : 0;

/** From `from` + share × `way` to a box about the origin. The square's slope is linear between the faces. */
function gapToBox(from: Vec3, way: Vec3, half: Vec3): Gap {
  const part = (share: number, a: number): number => beyond(from[a] + share * way[a], half[a]);
  const slope = (share: number): number =>
    part(share, 0) * way[0] + part(share, 1) * way[1] + part(share, 2) * way[2];
  const FLAT = -1e-9;
  let low = 0,
    high = slope(0) < FLAT ? 1 : 0;
  for (let face = 0; face < 6; face++) {
    const share = ((face & 1 ? 1 : -1) * half[face >> 1] - from[face >> 1]) / way[face >> 1];
    if (!(share > low && share < high)) continue;
    if (slope(share) < FLAT) low = share;
    else high = share;
  }
  const rise = slope(high);
  const share = high > 0 && rise > 0 ? high - ((high - low) * rise) / (rise - slope(low)) : high;
  return { mm: Math.sqrt(part(share, 0) ** 2 + part(share, 1) ** 2 + part(share, 2) ** 2), share };
}

/** An octree for the distance from a segment to some labels' voxels, as boxes. It is exact without shear. */
export class VoxelTree {
  readonly #levels: Level[];
  readonly #size: Vec3;
  readonly #half: Vec3;
  /** To millimetres along the grid's axes, from the corner of the labels' box. */
  readonly #toTree: Affine;
  /** The last answer's voxel, which bounds the next one closely during a drag or a sweep. */
  #nearest: Vec3 | null = null;
  #from: Vec3 = [0, 0, 0];
  #way: Vec3 = [0, 0, 0];
  #perSquare = 0;
  #best: Gap = { mm: 0, share: 0 };

  constructor({ grid, ids }: LabelSource, chosen: ReadonlySet<number>, { min, max }: Box) {
    const size = (this.#size = voxelSizeMm(grid));
    this.#half = perAxis((a) => size[a] / 2);
    const shift = perAxis((a) => (0.5 - min[a]) * size[a]);
    this.#toTree = compose(scaleAndShift(size, shift), invert(grid.affine));
    const dims = perAxis((a) => max[a] - min[a] + 1);
    let level = halved(min, dims, grid.dims, ids, (id) => chosen.has(id));
    this.#levels = [level];
    while (level.bits.length > 1) {
      level = halved([0, 0, 0], level.dims, level.dims, level.bits, Boolean);
      this.#levels.push(level);
    }
  }

  /** It gives `withinMm` if nothing is nearer. */
  gapTo(fromMm: Vec3, toMm: Vec3, withinMm: number): Gap {
    this.#from = transformPoint(this.#toTree, fromMm);
    this.#way = minus(transformPoint(this.#toTree, toMm), this.#from);
    this.#perSquare = 1 / (dot(this.#way, this.#way) || 1);
    this.#best = { mm: withinMm, share: 0 };
    if (this.#nearest) this.#measure(...this.#nearest);
    this.#search(this.#levels.length - 1, 0, 0, 0);
    return this.#best;
  }

  #measure(i: number, j: number, k: number): void {
    const [from, size, best] = [this.#from, this.#size, this.#best];
    const offset: Vec3 = [
      from[0] - (i + 0.5) * size[0],
      from[1] - (j + 0.5) * size[1],
      from[2] - (k + 0.5) * size[2],
    ];
    const gap = gapToBox(offset, this.#way, this.#half);
    if (gap.mm > best.mm + (gap.share < best.share ? TIE_MM : -TIE_MM)) return;
    this.#best = gap;
    this.#nearest = [i, j, k];
  }

  /** A part is passed over if the plane through the segment's point nearest to its middle keeps it far enough. */
  #search(depth: number, ci: number, cj: number, ck: number): void {
    const { dims, bits } = this.#levels[depth];
    const fx = this.#from[0],
      fy = this.#from[1],
      fz = this.#from[2];
    const wx = this.#way[0],
      wy = this.#way[1],
      wz = this.#way[2];
    const sx = this.#size[0] * (1 << depth),
      sy = this.#size[1] * (1 << depth),
      sz = this.#size[2] * (1 << depth);
    const perSquare = this.#perSquare;
    for (let parts = bits[ci + dims[0] * (cj + dims[1] * ck)]; parts; parts &= parts - 1) {
      const part = 31 - Math.clz32(parts & -parts);
      const i = 2 * ci + (part & 1),
        j = 2 * cj + ((part >> 1) & 1),
        k = 2 * ck + (part >> 2);
      let x = (i + 0.5) * sx - fx,
        y = (j + 0.5) * sy - fy,
        z = (k + 0.5) * sz - fz;
      const along = (x * wx + y * wy + z * wz) * perSquare;
      const share = along < 0 ? 0 : along > 1 ? 1 : along;
      x -= share * wx;
      y -= share * wy;
      z -= share * wz;
      const square = x * x + y * y + z * z;
      const spare = square - (Math.abs(x) * sx + Math.abs(y) * sy + Math.abs(z) * sz) / 2;
      const withinMm = this.#best.mm + TIE_MM;
      if (spare > 0 && spare * spare > square * withinMm * withinMm) continue;
      if (depth) this.#search(depth - 1, i, j, k);
      else this.#measure(i, j, k);
    }
  }
}
