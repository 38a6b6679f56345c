// Real brains, spoilt in known ways, with the truth that segmentations are scored on.
import { join } from 'node:path';
import { compose, distance, perAxis, transformPoint } from '../../core/geometry/affine.ts';
import { squaredDistances } from '../../core/geometry/distance.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import { dot } from '../../core/geometry/vectors.ts';
import { inVoxels } from '../../core/mapping/ribbon.ts';
import { maskOf, where } from '../../core/mask.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { shiftBy } from '../../core/transform/rigid.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { resampleAtlas, resampleVolume, valuesOf } from '../../main/registration/resample.ts';
import { FIVE } from '../../main/segmentation/tissue/classes.ts';
import { anyField, context, dice, seeded, type Random } from '../support/animals.ts';
import { data, templates } from '../support/places.ts';
import { plantedField, withRician, type Shape } from '../support/shading.ts';
import { read, readAtlas } from '../support/volumes.ts';

/** All on the scan's grid. */
export interface Anatomy {
  scan: Volume;
  /** Before shading and noise. */
  clean: Volume;
  /** The gain that was planted. */
  field: Float32Array;
  brain: Uint8Array;
  /** Numbered as NMT v2's five classes, and 0 where nothing is known. */
  truth: ArrayLike<number>;
}

/** A ramp and a coil's bright spot, which span `ratio` to 1 within the brain. */
function shading(grid: Grid, brain: Uint8Array, ratio: number, random: Random) {
  const [slope, spot] = [0, 1].map(() => perAxis(() => 2 * random() - 1));
  const shape: Shape = (place) => dot(slope, place) / 2 + Math.exp(-(distance(place, spot) ** 2));
  return plantedField(grid, brain, shape, ratio);
}

/** Shades an image, and adds Rician noise as a share of the brain's mean to what is not 0. */
export function spoilt(clean: Volume, brain: Uint8Array, ratio: number, noise: number, seed = 1) {
  const [random, values] = [seeded(seed), valuesOf(clean, 0, false)];
  const field = shading(clean.grid, brain, ratio, random);
  const within = values.filter((_, at) => brain[at]);
  const sigma = (noise * within.reduce((sum, value) => sum + value)) / within.length;
  const lit = values.map((value, at) => value * field[at]);
  const shaded = withRician(lit, (at) => values[at] && sigma, random);
  return { scan: newVolume(clean.grid, shaded, clean.header), clean, field, brain };
}

/** NMT v2's head at 0.5 mm, deformed, shaded 2:1 and noisy. `toTemplate` is the true way back. */
export async function deformedNmt(seed = 1) {
  const head = await read(data.t1);
  const toTemplate = [anyField(seeded(seed), head.grid)];
  const carried = async (path: string) =>
    resampleAtlas((await readAtlas(path)).atlas, toTemplate, head, 0, context).ids;
  const brain = Uint8Array.from(await carried(data.brainMask), Math.sign);
  const truth = await carried(data.t1.replace('.nii', '_segmentation.nii'));
  const clean = resampleVolume(head, toTemplate, head, 'linear', context);
  return { ...spoilt(clean, brain, 2, 0.05, seed), truth, toTemplate };
}

/** The voxels whose centres a closed mesh holds, by counting its crossings along each row. */
function enclosed(mesh: Mesh, grid: Grid) {
  const [p, [nx, ny]] = [inVoxels(mesh, grid, 1e-4), grid.dims];
  const inside = new Uint8Array(voxelCount(grid));
  for (let t = 0; t < mesh.triangles.length; t += 3) {
    const [x, y, z] = perAxis((a) => a).map((a) =>
      perAxis((n) => p[3 * mesh.triangles[t + n] + a]),
    );
    for (let k = Math.ceil(Math.min(...z)); k <= Math.max(...z); k++) {
      for (let j = Math.ceil(Math.min(...y)); j <= Math.max(...y); j++) {
        const areas = perAxis((n) => {
          const [b, c] = [(n + 1) % 3, (n + 2) % 3];
          return (y[b] - j) * (z[c] - k) - (y[c] - j) * (z[b] - k);
        });
        if (areas.some((area) => area * areas[0] <= 0)) continue;
        const sum = areas[0] + areas[1] + areas[2];
        const crossing = (areas[0] * x[0] + areas[1] * x[1] + areas[2] * x[2]) / sum;
        for (let i = Math.ceil(crossing); i < nx; i++) inside[i + nx * (j + ny * k)] ^= 1;
      }
    }
  }
  return inside;
}

/**
 * Yerkes19's stripped T1, shaded 3.5:1. The truth is what its published left surfaces enclose,
 * away from the midline and the subcortical labels, which the white surface also takes in.
 */
export async function shadedYerkes(seed = 1): Promise<Anatomy> {
  const clean = await read(templates.yerkes.T1);
  const { grid } = clean;
  // This file lies one voxel to the left of the surfaces and of the 1 mm head, which agree.
  const amongSurfaces = { ...grid, affine: compose(shiftBy([0.5, 0, 0]), grid.affine) };
  const [white, pial] = await Promise.all(
    ['white', 'pial'].map(async (name) => {
      const path = join(data.folder, `yerkes19/MacaqueYerkes19.L.${name}.32k_fs_LR.surf.gii`);
      return enclosed(await readMesh(ANY_FILE, path), amongSurfaces);
    }),
  );
  const nuclei = maskOf(resampleVolume(await read(data.yerkes), [], clean, 'nearest', context));
  const squares = squaredDistances(grid, nuclei, 1, 2);
  const truth = white.map((isWhite, at) => {
    if (!(isWhite || pial[at]) || squares[at] <= 1) return 0;
    if (transformPoint(amongSurfaces.affine, voxelOfOffset(grid, at))[0] > -0.5) return 0;
    return isWhite ? FIVE.white : FIVE.cortex;
  });
  return { ...spoilt(clean, maskOf(clean), 3.5, 0, seed), truth };
}

/** Dice of classes 2 and 3 with the truth's cortex and white matter, among the voxels of those two. */
export function tissueDice(ids: ArrayLike<number>, truth: ArrayLike<number>) {
  const counts = (at: number) => truth[at] === FIVE.cortex || truth[at] === FIVE.white;
  const overlap = (ours: number, theirs: number) =>
    dice(
      where(ids.length, (at) => ids[at] === ours && counts(at)),
      where(ids.length, (at) => truth[at] === theirs),
    );
  return { cortex: overlap(2, FIVE.cortex), white: overlap(3, FIVE.white) };
}
