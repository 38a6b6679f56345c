import { voxelOfOffset } from '../geometry/grid.ts';
import { neighboursOn } from '../labels/refill.ts';
import type { Half } from './halves.ts';

/** Lengths are whole numbers of this share of the shortest step, which lets buckets sort them. */
const UNITS_PER_STEP = 20;

/**
 * Jung et al. (2021), 2.3.1: each empty voxel of the mask takes the label that is nearest along a
 * way within the mask. A diagonal step needs the whole square or cube that it spans, so a label
 * never slips between two banks that meet at an edge. A tie goes to the lowest id.
 */
export function regrowInSheet({ grid, ids, mask }: Half, mayGrow: (id: number) => boolean): void {
  const [[nx, ny, nz], around] = [grid.dims, neighboursOn(grid)];
  const unitMm = Math.min(...around.map(({ lengthMm }) => lengthMm)) / UNITS_PER_STEP;
  const moves = around.map((move) => {
    const { di, dj, dk, lengthMm } = move;
    const spanned = around.flatMap((other, n) =>
      [other.di * (other.di - di), other.dj * (other.dj - dj), other.dk * (other.dk - dk)].some(
        Boolean,
      )
        ? []
        : 1 << n,
    );
    return { ...move, cost: Math.round(lengthMm / unitMm), needs: spanned.reduce((a, b) => a | b) };
  });
  /** A bit for each neighbour that lies in the mask. */
  const openAround = (at: number): number => {
    const [i, j, k] = voxelOfOffset(grid, at);
    let open = 0;
    for (let n = 0; n < moves.length; n++) {
      const { di, dj, dk, step } = moves[n];
      if (i + di < 0 || j + dj < 0 || k + dk < 0) continue;
      if (i + di < nx && j + dj < ny && k + dk < nz && mask[at + step]) open |= 1 << n;
    }
    return open;
  };

  // 0 marks the voxels that had a label, and those that no label has reached yet.
  const distances = new Int32Array(ids.length);
  const buckets: (number[] | undefined)[] = [];
  const offer = (at: number, id: number, distance: number): void => {
    if (ids[at] === 0 || distance < distances[at]) {
      [ids[at], distances[at]] = [id, distance];
      (buckets[distance] ??= []).push(at);
    } else if (distance === distances[at] && id < ids[at]) ids[at] = id;
  };
  for (let at = 0; at < ids.length; at++) {
    if (!mask[at] || ids[at]) continue;
    const open = openAround(at);
    for (const { step, cost, needs } of moves) {
      const id = (open & needs) === needs && distances[at + step] === 0 ? ids[at + step] : 0;
      if (id && mayGrow(id)) offer(at, id, cost);
    }
  }
  for (let distance = 1; distance < buckets.length; distance++) {
    for (const at of buckets[distance] ?? []) {
      if (distances[at] < distance) continue;
      const open = openAround(at);
      for (const { step, cost, needs } of moves) {
        if ((open & needs) === needs) offer(at + step, ids[at], distance + cost);
      }
    }
    buckets[distance] = undefined;
  }
}
