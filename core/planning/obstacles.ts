import type { Vec3 } from '../geometry/affine.ts';
import { dot, minus, stepped } from '../geometry/vectors.ts';
import { countTogether } from '../labels/census.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { remembered } from '../remembered.ts';
import { hazardName, sinusOf } from './hazards.ts';
import { pathOf } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Anatomy, Clearance, LabelSource } from './readouts.ts';
import { VoxelTree, type Gap } from './voxel-tree.ts';

export interface Obstacle extends Pick<Clearance, 'kind' | 'name'> {
  /** From a segment to its surface, and below 0 within. Beyond `withinMm`, it may say no more than that. */
  gapTo: (fromMm: Vec3, toMm: Vec3, withinMm: number) => Gap;
}

const treesOf = remembered<LabelSource, Map<number, VoxelTree | null>>(() => new Map());

/** Null for a label without voxels. */
export function hazardTree(layer: LabelSource, label: number): VoxelTree | null {
  const trees = treesOf(layer);
  if (!trees.has(label)) {
    const ids = withDescendants(layer.table, [label]);
    const count = countTogether(layer.census, ids);
    trees.set(label, count && new VoxelTree(layer, ids, count.box));
  }
  return trees.get(label) ?? null;
}

const clamped = (share: number): number => (share > 0 ? (share < 1 ? share : 1) : 0);

/** To a tube around a path. Of two parallel segments, the first of the nearest places counts. */
function gapToTube(path: Vec3[], radiusMm: number, from: Vec3, to: Vec3): Gap {
  const u = minus(to, from);
  const uu = dot(u, u);
  let least = Infinity,
    share = 0;
  for (let n = 1; n < path.length; n++) {
    const v = minus(path[n], path[n - 1]),
      w = minus(from, path[n - 1]);
    const uv = dot(u, v),
      uw = dot(u, w);
    const vv = dot(v, v),
      vw = dot(v, w);
    const skew = uu * vv - uv * uv;
    const free = skew > 1e-12 * uu * vv ? clamped((uv * vw - vv * uw) / skew) : 0;
    const t = clamped((uv * free + vw) / vv);
    const s = clamped((uv * t - uw) / uu);
    const between = stepped(stepped(w, u, s), v, -t);
    const square = dot(between, between);
    if (square >= least) continue;
    least = square;
    share = s;
  }
  return { mm: Math.sqrt(least) - radiusMm, share };
}

function tube(kind: Obstacle['kind'], name: string, path: Vec3[], widthMm: number): Obstacle[] {
  if (path.length < 2) return [];
  return [{ kind, name, gapTo: (from, to) => gapToTube(path, widthMm / 2, from, to) }];
}

/** All that a trajectory has to keep clear of. */
export function obstaclesOf(plan: Plan, anatomy: Anatomy, { id }: Trajectory): Obstacle[] {
  const sinus = anatomy.skull ? sinusOf(plan, anatomy.skull) : [];
  return [
    ...tube('sinus', 'Midline sinus', sinus, plan.sinusWidthMm),
    ...plan.trajectories.flatMap((other) => {
      if (other.id === id) return [];
      const path = [pathOf(plan, anatomy, other).startMm, other.targetMm];
      return tube('trajectory', other.name, path, other.probe.diameterMm);
    }),
    ...plan.hazards.flatMap((hazard) => {
      const layer = anatomy.labels.get(hazard.layer);
      const tree = layer && hazardTree(layer, hazard.label);
      if (!tree) return [];
      return { kind: hazard.kind, name: hazardName(layer, hazard), gapTo: tree.gapTo.bind(tree) };
    }),
  ];
}
