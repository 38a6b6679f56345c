import { uprightCopy, type Image } from '../display/upright.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import { inOwnFrame, movedGrid, nearestOnto } from '../geometry/own-frame.ts';
import { withHolesFilled } from '../labels/flooding.ts';
import { boxOfMask } from '../mask.ts';
import { maskOfValues, type Mask } from '../mesh/mask.ts';
import { placeMesh, surfaceOf, type Mesh } from '../mesh/surface.ts';
import { Problem } from '../problem.ts';
import { bonesOf, grown } from './bone.ts';
import { knownNeighbours, moveToEdges, smoothMesh } from './edges.ts';
import { BONE, idsByValue, madeToFit } from './editing.ts';
import { headOf } from './head.ts';
import { denseAmong, type Levels } from './levels.ts';
import { evenThickness, thicknessAt } from './thickness.ts';

export { BONE, METAL } from './editing.ts';

/** The parts are told apart on at most this many voxels a side. Edges are found in the CT itself. */
export const MOST_VOXELS = 240;
const STEPS = 7;

export interface Skull {
  /** Bone and metal, on the CT's grid. */
  ids: Uint8Array;
  whole: Mesh;
  outer: Mesh;
  inner: Mesh;
  /** At each outer vertex. */
  thicknessMm: Float32Array;
}

/** An `edited` mask of bone and metal, on any grid, decides what is bone in place of the image. */
export function skullOf(
  given: Image,
  levels: Levels,
  smoothing: number,
  onProgress: (fraction: number) => void,
  edited?: Mask,
): Skull {
  const { own, toWorld } = inOwnFrame(given);
  const inWorld = movedGrid(own.grid, toWorld);
  const ids = edited ? nearestOnto(inWorld, edited.grid, edited.inside) : idsByValue(own, levels);
  const image = edited ? madeToFit(own, levels, ids) : own;
  let done = 0;
  const onStep = (): void => onProgress(++done / STEPS);
  const head = headOf(image, ids, levels, !!edited);
  onStep();
  const { grid, values } = uprightCopy(image, MOST_VOXELS, head.boxMm);
  const { bone, cavity, bars } = bonesOf({ grid, values }, levels, head, !!edited, onStep);
  if (!edited) {
    const near = grown(grid, bone);
    for (let at = bars.indexOf(1); at >= 0; at = bars.indexOf(1, at + 1)) near[at] = 0;
    const kept = nearestOnto(own.grid, grid, near, 1);
    for (let at = 0; at < ids.length; at++) if (ids[at] === BONE && !kept[at]) ids[at] = 0;
  }

  // Until now, a holder or a table counted as bone too.
  const [solid, densities, [stepMm]] = [cavity.slice(), [] as number[], voxelSizeMm(grid)];
  for (let at = bone.indexOf(1); at >= 0; at = bone.indexOf(1, at + 1)) {
    solid[at] = 1;
    densities.push(values[at]);
  }
  const dense = denseAmong(Float64Array.from(densities).sort());

  function borderOf(inside: Uint8Array, away: 1 | -1): Mesh {
    const box = boxOfMask(grid.dims, inside);
    if (!box)
      throw new Problem('No bone is found around the braincase.', 'Set the threshold of bone.');
    const mesh = surfaceOf(maskOfValues(grid, inside, Boolean, box));
    moveToEdges(mesh, image, { ...levels, dense }, away, stepMm);
    smoothMesh(mesh, smoothing);
    onStep();
    return mesh;
  }

  const filled = withHolesFilled(grid, solid);
  const [whole, outer, inner] = [borderOf(bone, 1), borderOf(filled, 1), borderOf(cavity, -1)];
  const thicknessMm = thicknessAt(outer, inner, { grid, inside: filled });
  evenThickness(thicknessMm, knownNeighbours(outer), smoothing);
  for (const mesh of [whole, outer, inner]) placeMesh(mesh, toWorld);
  return { ids: nearestOnto(given.grid, inWorld, ids), whole, outer, inner, thicknessMm };
}
