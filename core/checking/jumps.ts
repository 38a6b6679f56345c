import { AXES, column, type Axis } from '../geometry/affine.ts';
import { voxelOfOffset, voxelSizeMm } from '../geometry/grid.ts';
import { appendRun, type Patch } from '../labels/patch.ts';
import { counted, rounded } from '../wording.ts';
import type { Found } from './finding.ts';
import { placeIn, stridesOf, type Region, type Survey } from './survey.ts';

const MOST_SLICES = 2;
/** Less is a ragged border, which smoothing is for. */
const LEAST = { mm2: 2, voxels: 12 };
/** The share of the outline that must be out of line. */
const ODD_SHARE = 0.5;
/** Between the hemispheres, a gap of a slice or two is the fissure or the third ventricle. */
const FISSURE_MM = 0.5;
const PLANES = ['sagittal', 'coronal', 'axial'];

/** One label on one side, where a slice or two break with those before and after. */
interface Jump {
  id: number;
  first: number;
  slices: number;
  /** The first voxel of each column that lacks the label there, or has it only there. */
  columns: number[];
}

function jumpsAlong({ grid, ids, voxelMm3 }: Survey, id: number, half: Region, axis: Axis): Jump[] {
  const [count, stride] = [grid.dims[axis], stridesOf(grid)[axis]];
  const areas = new Int32Array(count);
  // By thickness and first slice: the columns that have the label before and after, and odd ones.
  const steady = new Int32Array(count * (MOST_SLICES + 1));
  const odd: (number[] | undefined)[] = [];
  for (let n = 0; n < half.length; n += 2) {
    let slice = voxelOfOffset(grid, half[n])[axis];
    for (let at = half[n]; at < half[n] + half[n + 1]; at++, slice += +(axis === 0)) {
      areas[slice]++;
      if (slice + 1 >= count) continue;
      let absent = true;
      let alone = ids[at + stride] !== id;
      for (let slices = 1; slices <= MOST_SLICES; slices++) {
        absent &&= ids[at + slices * stride] !== id;
        if (slice + slices + 1 < count && ids[at + (slices + 1) * stride] === id) {
          steady[slices * count + slice + 1]++;
          if (absent) (odd[slices * count + slice + 1] ??= []).push(at + stride);
        }
        if (!alone || slice < slices || ids[at - slices * stride] === id) continue;
        (odd[slices * count + slice - slices + 1] ??= []).push(at - (slices - 1) * stride);
        alone = false;
      }
    }
  }
  const least = Math.max(LEAST.voxels, (LEAST.mm2 * voxelSizeMm(grid)[axis]) / voxelMm3);
  return odd.flatMap((columns = [], place) => {
    const [slices, first, held] = [Math.floor(place / count), place % count, steady[place]];
    const agree =
      held >= least && held >= (2 / 3) * Math.max(areas[first - 1], areas[first + slices]);
    return agree && columns.length >= Math.max(least, ODD_SHARE * held)
      ? { id, first, slices, columns }
      : [];
  });
}

/**
 * Each odd column takes what lies before and after it, or where those differ the nearer. So do the
 * empty ones beside it that join two labels, or a blank slice would keep a crack along each border.
 */
function bridged({ grid, ids }: Survey, jumps: readonly Jump[], axis: Axis): Patch {
  const [strides, { slices }] = [stridesOf(grid), jumps[0]];
  const ends = (at: number): number[] => [
    ids[at - strides[axis]],
    ids[at + slices * strides[axis]],
  ];
  const columns = new Set(jumps.flatMap((jump) => jump.columns));
  for (const at of columns) {
    const voxel = voxelOfOffset(grid, at);
    for (const across of AXES.filter((each) => each !== axis)) {
      for (const step of [-1, 1]) {
        const [index, next] = [voxel[across] + step, at + step * strides[across]];
        const inside = index >= 0 && index < grid.dims[across];
        if (inside && ids[next] === 0 && !ends(next).includes(0)) columns.add(next);
      }
    }
  }
  const wanted = [...columns].flatMap((at) => {
    const [before, after] = ends(at);
    const news = slices === 1 ? [Math.min(before, after)] : [before, after];
    return news.map((id, n) => [at + n * strides[axis], id]);
  });
  const runs: number[] = [];
  for (const [at, id] of wanted.sort(([a], [b]) => a - b)) appendRun(runs, at, 1, ids[at], id);
  return Uint32Array.from(runs);
}

/** Along the grid's own axes, in which slices were drawn. All that jumps in one slice is one finding. */
export function findJumps(survey: Survey): Found[] {
  const { grid, halves, midlineMm, voxelMm3 } = survey;
  return AXES.flatMap((axis) => {
    const bySlice = new Map<string, Jump[]>();
    for (const [id, { left, midline, right }] of halves) {
      for (const jump of [left, midline.concat(right)].flatMap((half) =>
        jumpsAlong(survey, id, half, axis),
      )) {
        const key = `${jump.first} ${jump.slices}`;
        bySlice.set(key, [...(bySlice.get(key) ?? []), jump]);
      }
    }
    const steps = column(grid.affine, axis).map(Math.abs);
    const normal = steps.indexOf(Math.max(...steps));
    return [...bySlice.values()].flatMap((jumps) => {
      const [{ columns, slices }] = jumps.sort((a, b) => b.columns.length - a.columns.length);
      const ids = [...new Set(jumps.map(({ id }) => id))];
      const atMm = placeIn(
        grid,
        columns.flatMap((at) => [at, 1]),
      );
      if (normal === 0 && Math.abs(atMm[0] - midlineMm) <= FISSURE_MM) return [];
      const spot = `${'xyz'[normal]} = ${rounded(atMm[normal], 2)}`;
      const others = ids.length > 1 ? `, with ${counted(ids.length - 1, 'other label')}` : '';
      const voxels = slices * jumps.reduce((sum, jump) => sum + jump.columns.length, 0);
      return {
        ids,
        atMm,
        spot: `${spot.replace(' = ', '')}:${slices}`,
        text: `Out of line in ${counted(slices, `${PLANES[normal]} slice`)} at ${spot}${others}`,
        volumeMm3: voxels * voxelMm3,
        fixes: [{ title: 'Bring into line', patch: bridged(survey, jumps, axis) }],
      };
    });
  });
}
