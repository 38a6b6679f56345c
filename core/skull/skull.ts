import { uprightCopy, type Image } from '../display/upright.ts';
import { compose, invert, perAxis } from '../geometry/affine.ts';
import {
  boundsMm,
  boxAround,
  corners,
  transformBox,
  voxelSizeMm,
  type Box,
  type Grid,
} from '../geometry/grid.ts';
import { withHolesFilled } from '../labels/flooding.ts';
import { where, boxOfMask } from '../mask.ts';
import { maskOfValues } from '../mesh/mask.ts';
import { surfaceOf, type Mesh } from '../mesh/surface.ts';
import { Problem } from '../problem.ts';
import { bonesOf, grown } from './bone.ts';
import { moveToEdges, smoothMesh } from './edges.ts';
import { denseAmong, type Levels } from './levels.ts';
import { thicknessAt } from './thickness.ts';

export const [BONE, METAL] = [1, 2];

/** The parts are told apart on at most this many voxels a side. Edges are found in the CT itself. */
const MOST_VOXELS = 240;
const MARGIN_MM = 10;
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

function boxAroundBone({ dims, affine }: Grid, ids: Uint8Array): Box {
  const voxels = boxOfMask(dims, ids);
  if (!voxels)
    throw new Problem('No voxel reaches the threshold of bone.', 'Lower it, or leave it out.');
  const [wide, all] = [
    boxAround(corners(transformBox(affine, voxels)), MARGIN_MM),
    boundsMm({ dims, affine }),
  ];
  return {
    min: perAxis((a) => Math.max(wide.min[a], all.min[a])),
    max: perAxis((a) => Math.min(wide.max[a], all.max[a])),
  };
}

/** Takes away the bone that lies outside a mask on another grid. */
function keepWithin(
  ids: Uint8Array,
  { dims: [nx, ny], affine }: Grid,
  grid: Grid,
  mask: Uint8Array,
): void {
  const m = compose(invert(grid.affine), affine);
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] !== BONE) continue;
    const i = at % nx,
      j = Math.floor(at / nx) % ny,
      k = Math.floor(at / nx / ny);
    const [x, y, z] = perAxis((c) =>
      Math.max(
        0,
        Math.min(grid.dims[c] - 1, Math.round(m[c] * i + m[4 + c] * j + m[8 + c] * k + m[12 + c])),
      ),
    );
    if (!mask[x + grid.dims[0] * (y + grid.dims[1] * z)]) ids[at] = 0;
  }
}

export function skullOf(
  image: Image,
  levels: Levels,
  smoothing: number,
  onProgress: (fraction: number) => void,
): Skull {
  const [{ slope, intercept }, ids] = [image.scale, new Uint8Array(image.data.length)];
  for (let at = 0; at < ids.length; at++) {
    const value = image.data[at] * slope + intercept;
    if (value >= levels.threshold) ids[at] = value >= levels.metal ? METAL : BONE;
  }
  let done = 0;
  const onStep = (): void => onProgress(++done / STEPS);
  const { grid, values } = uprightCopy(image, MOST_VOXELS, boxAroundBone(image.grid, ids));
  const [{ bone, cavity }, [stepMm]] = [bonesOf(grid, values, levels, onStep), voxelSizeMm(grid)];
  keepWithin(ids, image.grid, grid, grown(grid, bone));

  // Until now, a holder or a table counted as bone too.
  const dense = denseAmong(Float64Array.from(values.filter((_, at) => bone[at])).sort());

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

  const solid = withHolesFilled(
    grid,
    where(bone.length, (at) => bone[at] + cavity[at] > 0),
  );
  const [whole, outer, inner] = [borderOf(bone, 1), borderOf(solid, 1), borderOf(cavity, -1)];
  const thicknessMm = thicknessAt(outer, inner, { grid, inside: solid });
  return { ids, whole, outer, inner, thicknessMm };
}
