import { compose, distance, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import { TIE_NUDGE_MM, voxelOfOffset } from '../geometry/grid.ts';
import { countTogether } from '../labels/census.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { maskOfLabels, type Mask } from '../mesh/mask.ts';
import { Problem } from '../problem.ts';
import { idAt, labelOf } from './crossings.ts';
import { headFrame } from './frames.ts';
import type { Plan, Structure } from './plan.ts';
import type { LabelSource } from './readouts.ts';

/** Voxels that differ by less are equally good, and the next rule chooses among them. */
const TIE_MM = 1e-3;

/** What lies on the midline itself is on neither side. */
const isOn = (side: Structure['side'], ml: number): boolean =>
  side === 'both' || (side === 'left' ? -ml : ml) > TIE_NUDGE_MM;

/** "left Putamen". A label that names the same side itself is not given it twice. */
export function structureName(atlas: LabelSource, { label, side }: Structure): string {
  const { name } = labelOf(atlas, label);
  const named = name.toLowerCase().split(/[^a-z]+/);
  return side === 'both' || named.includes(side) ? name : `${side} ${name}`;
}

export function withinStructure(
  plan: Plan,
  atlas: LabelSource,
  { label, side }: Structure,
): (worldMm: Vec3) => boolean {
  const [ids, { toFrame }] = [withDescendants(atlas.table, [label]), headFrame(plan)];
  return (worldMm) =>
    ids.has(idAt(atlas, worldMm)) && isOn(side, transformPoint(toFrame, worldMm)[0]);
}

/** Null if it has no voxel on that side. */
function voxelsOf(
  plan: Plan,
  atlas: LabelSource,
  { label, side }: Structure,
): (Mask & { centroidMm: Vec3 }) | null {
  const ids = withDescendants(atlas.table, [label]);
  const count = countTogether(atlas.census, ids);
  if (!count) return null;
  const { grid, inside } = maskOfLabels(atlas.grid, atlas.ids, ids, count.box);
  const [m, [nx, ny, nz]] = [compose(headFrame(plan).toFrame, grid.affine), grid.dims];
  let [voxels, si, sj, sk] = [0, 0, 0, 0];
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++) {
        if (inside[at] && !isOn(side, m[0] * i + m[4] * j + m[8] * k + m[12])) inside[at] = 0;
        if (!inside[at]) continue;
        voxels++;
        si += i;
        sj += j;
        sk += k;
      }
    }
  }
  if (!voxels) return null;
  const centroidMm = transformPoint(grid.affine, [si / voxels, sj / voxels, sk / voxels]);
  return { grid, inside, centroidMm };
}

function leastBy(points: Vec3[], cost: (worldMm: Vec3) => number): Vec3[] {
  const costs = points.map(cost);
  const least = costs.reduce((a, b) => Math.min(a, b));
  return points.filter((_, n) => costs[n] < least + TIE_MM);
}

/**
 * The deepest point is the voxel farthest from the border. The centre is the centroid, or where that
 * falls outside, the nearest voxel that lies at least half as deep as the deepest.
 */
export function targetIn(
  plan: Plan,
  atlas: LabelSource,
  structure: Structure,
  point: 'centre' | 'deepest',
): Vec3 {
  const found = voxelsOf(plan, atlas, structure);
  if (!found) {
    throw new Problem(
      `${atlas.name} has no voxel of the ${structureName(atlas, structure)}.`,
      'Choose another side or structure.',
    );
  }
  const { grid, inside, centroidMm } = found;
  if (point === 'centre' && withinStructure(plan, atlas, structure)(centroidMm)) return centroidMm;
  const squares = squaredDistances(grid, inside, 0);
  const deepestMm = Math.sqrt(squares.reduce((a, b) => Math.max(a, b)));
  const enough = ((point === 'centre' ? deepestMm / 2 : deepestMm) - TIE_MM) ** 2;
  const deep: Vec3[] = [];
  for (let at = 0; at < squares.length; at++)
    if (squares[at] > enough) deep.push(transformPoint(grid.affine, voxelOfOffset(grid, at)));
  const { toFrame } = headFrame(plan);
  const nearest = leastBy(deep, (at) => distance(at, centroidMm));
  // The most dorsal, anterior and right of equals, whatever the order of storage.
  return [2, 1, 0].reduce(
    (equals, axis) => leastBy(equals, (at) => -transformPoint(toFrame, at)[axis]),
    nearest,
  )[0];
}
