import { AXES } from '../geometry/affine.ts';
import { voxelSizeMm, voxelVolumeMm3 } from '../geometry/grid.ts';
import { censusOf } from '../labels/census.ts';
import type { Side } from '../labels/mirror.ts';
import { labelsById, type LabelTable } from '../labels/table.ts';
import type { Half } from './halves.ts';

export interface Absorption {
  id: number;
  /** 0 if it touches no label that could take it. */
  into: number;
  sides: Side[];
}

/** For each label, the faces that it shares with each other one, in whole thousandths of a mm². */
type Borders = Map<number, Map<number, number>>;

function addBorder(borders: Borders, a: number, b: number, area: number): void {
  for (const [from, to] of [
    [a, b],
    [b, a],
  ]) {
    const own = borders.get(from) ?? new Map<number, number>();
    borders.set(from, own.set(to, (own.get(to) ?? 0) + area));
  }
}

function bordersOf({ grid, ids }: Half): Borders {
  const [borders, { dims }]: [Borders, typeof grid] = [new Map(), grid];
  for (const axis of AXES) {
    const stride = [1, dims[0], dims[0] * dims[1]][axis];
    const area = Math.ceil((1000 * voxelVolumeMm3(grid)) / voxelSizeMm(grid)[axis]);
    for (let first = 0, block = stride * dims[axis]; first < ids.length; first += block) {
      for (let at = first + stride; at < first + block; at++) {
        const [a, b] = [ids[at - stride], ids[at]];
        if (a !== b && a && b) addBorder(borders, a, b, area);
      }
    }
  }
  return borders;
}

/**
 * Jung et al. (2021), 2.3.2: a region that is too small in a hemisphere joins a neighbour there,
 * the smallest first. A sibling comes before any other, so that coarser levels keep their borders.
 * Then the widest border decides, summed over the sides so that they agree, and then the lowest id.
 */
export function absorbSmall(
  halves: readonly Half[],
  table: LabelTable,
  belowMm3: number,
  mayLose: (id: number) => boolean,
  mayGain: (id: number) => boolean,
): Absorption[] {
  const byId = labelsById(table);
  const states = halves.map((half) => {
    const counts = [...censusOf(half.grid, half.ids)];
    const sizes = new Map(counts.map(([id, { voxels }]) => [id, voxels]));
    const least = (belowMm3 / voxelVolumeMm3(half.grid)) * (1 - 1e-6);
    return { half, sizes, least, borders: bordersOf(half), heirs: new Map<number, number>() };
  });
  const [done, judged]: [Absorption[], Set<string>] = [[], new Set()];
  for (;;) {
    const small = states
      .flatMap((state) => [...state.sizes].map(([id, size]) => ({ state, id, size })))
      .filter(({ state, id, size }) => size < state.least && mayLose(id))
      .filter(({ state, id }) => !judged.has(`${id} ${state.half.side}`))
      .sort((a, b) => a.size - b.size || a.id - b.id);
    if (small.length === 0) break;
    const { id } = small[0];
    const affected = small.filter((each) => each.id === id);
    const shared = affected.map(({ state }) => state.borders.get(id) ?? new Map<number, number>());
    const width = (other: number): number =>
      shared.reduce((sum, b) => sum + (b.get(other) ?? 0), 0);
    const isKin = (other: number): number => +(byId.get(other)?.parent === byId.get(id)?.parent);
    affected.forEach(({ state: { half, sizes, borders, heirs }, size }, n) => {
      const [into = 0] = [...shared[n].keys()]
        .filter((other) => sizes.has(other) && mayGain(other))
        .sort((a, b) => isKin(b) - isKin(a) || width(b) - width(a) || a - b);
      judged.add(`${id} ${half.side}`);
      const same = done.find((each) => each.id === id && each.into === into);
      if (same) same.sides.push(half.side);
      else done.push({ id, into, sides: [half.side] });
      if (!into) return;
      sizes.set(into, (sizes.get(into) ?? 0) + size).delete(id);
      for (const [other, area] of shared[n])
        if (other !== into) addBorder(borders, into, other, area);
      for (const [earlier, heir] of heirs) if (heir === id) heirs.set(earlier, into);
      heirs.set(id, into);
    });
  }
  for (const { half, heirs } of states) {
    half.ids.forEach((id, at) => id && (half.ids[at] = heirs.get(id) ?? id));
  }
  return done;
}
