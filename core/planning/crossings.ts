import { AXES, invert, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { TIE_NUDGE_MM } from '../geometry/grid.ts';
import { stepped, turned } from '../geometry/vectors.ts';
import { labelsById, newLabel } from '../labels/table.ts';
import { alongRay, type Ray } from '../mesh/ray.ts';
import { remembered } from '../remembered.ts';
import { headFrame } from './frames.ts';
import { sideAt } from './line.ts';
import type { Plan } from './plan.ts';
import type { Crossing, LabelSource } from './readouts.ts';

/** A line through a voxel's edge meets two faces at once, to within this. */
const SAME_MM = 1e-3;
const UNLABELLED = { name: 'Unlabelled', colour: '#808080' };

const byId = remembered(labelsById);
const toVoxels = remembered(({ grid }: LabelSource) => invert(grid.affine));

export function labelOf({ table }: LabelSource, id: number): { name: string; colour: string } {
  const { name, colour } = id ? (byId(table).get(id) ?? newLabel(id)) : UNLABELLED;
  return { name, colour };
}

/** 0 beyond the grid. A point on a face goes where `offsetAt` puts it. */
export function idAt(labels: LabelSource, worldMm: Vec3): number {
  const [nx, ny, nz] = labels.grid.dims;
  const index = transformPoint(toVoxels(labels), stepped(worldMm, [1, 1, 1], TIE_NUDGE_MM));
  const [i, j, k] = index.map((each) => Math.floor(each + 0.5));
  const inside = i >= 0 && j >= 0 && k >= 0 && i < nx && j < ny && k < nz;
  return inside ? labels.ids[i + nx * (j + ny * k)] : 0;
}

/** The depths at which a ray meets the planes of the voxels' faces. */
function facesAlong(labels: LabelSource, { fromMm, way }: Ray, lengthMm: number): number[] {
  const [from, step] = [transformPoint(toVoxels(labels), fromMm), turned(toVoxels(labels), way)];
  const depths: number[] = [];
  for (const axis of AXES) {
    const ends = [from[axis], from[axis] + lengthMm * step[axis]];
    // A ray that runs in a face's plane strays from it only by rounding.
    if (Math.abs(ends[1] - ends[0]) < TIE_NUDGE_MM) continue;
    const last = Math.min(labels.grid.dims[axis], Math.max(...ends) + 0.5);
    for (let face = Math.max(0, Math.ceil(Math.min(...ends) + 0.5)); face <= last; face++)
      depths.push((face - 0.5 - from[axis]) / step[axis]);
  }
  return depths;
}

/** They follow each other without a gap. A label that both sides share is cut at the midline. */
export function crossingsAlong(
  plan: Plan,
  labels: LabelSource,
  ray: Ray,
  lengthMm: number,
): Crossing[] {
  const { toFrame } = headFrame(plan);
  const [[ml], [mlStep]] = [transformPoint(toFrame, ray.fromMm), turned(toFrame, ray.way)];
  const midlineMm = Math.abs(mlStep * lengthMm) > SAME_MM ? -ml / mlStep : Infinity;
  const cuts = [...facesAlong(labels, ray, lengthMm), midlineMm]
    .filter((depthMm) => depthMm > 0 && depthMm < lengthMm - SAME_MM)
    .sort((a, b) => a - b);
  const stretches: { id: number; beyond: boolean; fromMm: number; toMm: number }[] = [];
  for (const toMm of [...cuts, lengthMm]) {
    const last = stretches.at(-1);
    const fromMm = last?.toMm ?? 0;
    if (toMm - fromMm < SAME_MM) continue;
    const id = idAt(labels, alongRay(ray, (fromMm + toMm) / 2));
    const beyond = id > 0 && fromMm + toMm > 2 * midlineMm;
    if (last?.id === id && last.beyond === beyond) last.toMm = toMm;
    else stretches.push({ id, beyond, fromMm, toMm });
  }
  return stretches.map(({ id, fromMm, toMm }) => {
    const side = sideAt(plan, alongRay(ray, (fromMm + toMm) / 2));
    return { id, ...labelOf(labels, id), side, fromMm, toMm };
  });
}
