import { smoothedDirections, smoothedValues } from '../cortex/smoothing.ts';
import { linearOnto, type Image } from '../display/upright.ts';
import { invert, perAxis, scaleAndShift, transformPoint } from '../geometry/affine.ts';
import { blurred } from '../geometry/blur.ts';
import { nearestVoxels } from '../geometry/distance.ts';
import { boxAround, corners, transformBox, type Box, type Grid } from '../geometry/grid.ts';
import { inOwnFrame, movedGrid, nearestOnto } from '../geometry/own-frame.ts';
import { stepped } from '../geometry/vectors.ts';
import { boxOfMask } from '../mask.ts';
import { isoSurface } from '../mesh/iso.ts';
import type { Mask } from '../mesh/mask.ts';
import { vertexNormals } from '../mesh/normals.ts';
import { neighboursOf, type VertexLists } from '../mesh/topology.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { UNSCALED } from '../volume.ts';
import { facesIn, FROM_MM, STEP_MM, TO_MM } from './band.ts';
import { envelopeOf } from './envelope.ts';
import { longestSideOf } from './head.ts';
import type { Levels } from './levels.ts';
import { resampled, valueAt, type Scan } from './scan.ts';
import { MOST_VOXELS } from './skull.ts';

const [FINEST_MM, THINNEST_MM] = [0.5, 1];
/** With less of the band seen than this, the rest would be a guess. */
const LEAST_SEEN = 0.25;
const [MEDIANS, MEANS] = [4, 4];

/** The estimate's voxels hold their share of bone. */
export const SHARE_LEVELS: Levels = {
  air: null,
  soft: 0,
  threshold: 0.5,
  dense: 1,
  metal: 2,
  isHounsfield: false,
};

export interface Estimate {
  shares: Image;
  /** Of the brain's hull, where both faces of the bone showed. The rest follows its neighbours. */
  seenShare: number;
}

const medianOf = (values: number[]): number =>
  values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;

function cubesOver({ min, max }: Box, stepMm: number): Grid {
  const dims = perAxis((a) => Math.ceil((max[a] - min[a]) / stepMm - 1e-6) + 1);
  return { dims, affine: scaleAndShift([stepMm, stepMm, stepMm], min) };
}

/** Without outliers, and with the gaps filled from their rims. */
function evened(found: Float32Array, neighbours: VertexLists): Float32Array {
  const { starts, items } = neighbours;
  let [values, gaps] = [found, Infinity];
  for (let round = 0; ; round++) {
    const from = values;
    values = from.map((own, v) => {
      if (round >= MEDIANS && !Number.isNaN(own)) return own;
      const around = [own, ...Array.from(items.subarray(starts[v], starts[v + 1]), (n) => from[n])];
      const known = around.filter((value) => !Number.isNaN(value));
      // A lone finding among gaps is more likely noise than bone.
      return round < MEDIANS && 2 * known.length < around.length ? NaN : medianOf(known);
    });
    const left = values.filter(Number.isNaN).length;
    if (round >= MEDIANS && (left === 0 || left === gaps)) break;
    gaps = left;
  }
  return smoothedValues(
    values.map((value) => value || 0),
    neighbours,
    MEANS,
  );
}

/** For each offset along the normals, how far each voxel lies outside that surface. */
function heightsOver(
  { grid, values }: Scan,
  points: Float32Array,
  normals: Float32Array,
  offsetsMm: Float32Array[],
): Float32Array[] {
  const [[nx, ny], toVoxel, m] = [grid.dims, invert(grid.affine), grid.affine];
  const [held, vertexIn] = [new Uint8Array(values.length), new Uint32Array(values.length)];
  for (let v = 0; 3 * v < points.length; v++) {
    const [i, j, k] = transformPoint(toVoxel, pointAt(points, v)).map(Math.round);
    held[i + nx * (j + ny * k)] = 1;
    vertexIn[i + nx * (j + ny * k)] = v;
  }
  const { sources, squares } = nearestVoxels(grid, held);
  const heights = values.map((inside, at) => {
    const [n, farMm] = [3 * vertexIn[sources[at]], Math.sqrt(squares[at])];
    const mm =
      (m[12] + m[0] * (at % nx) - points[n]) * normals[n] +
      (m[13] + m[0] * (Math.floor(at / nx) % ny) - points[n + 1]) * normals[n + 1] +
      (m[14] + m[0] * Math.floor(at / nx / ny) - points[n + 2]) * normals[n + 2];
    // The tangent plane is the more exact, but misleads around a sharp bend.
    const side = inside > 0.5 ? -1 : 1;
    return side * Math.max(side * mm, farMm - m[0]);
  });
  return offsetsMm.map((offsets) =>
    blurred(
      grid,
      heights.map((mm, at) => mm - offsets[vertexIn[sources[at]]]),
      0.7 * m[0],
    ),
  );
}

/** The braincase's bone, as the dark band that a T1 shows around the brain. */
export function estimateBone(t1: Image, brain: Mask): Estimate {
  const { own, toWorld } = inOwnFrame(t1);
  const onT1 = nearestOnto(movedGrid(own.grid, toWorld), brain.grid, brain.inside);
  const voxels = boxOfMask(own.grid.dims, onT1);
  if (!voxels)
    throw new Problem('The mask is empty where this image lies.', 'Give its own brain mask.');
  const box = boxAround(corners(transformBox(own.grid.affine, voxels)), TO_MM);
  const stepMm = Math.max(FINEST_MM, longestSideOf(box) / (MOST_VOXELS - 2));
  const [fine, coarse] = [cubesOver(box, stepMm), cubesOver(box, 2 * stepMm)];
  const envelope = envelopeOf(coarse, nearestOnto(coarse, own.grid, onT1));
  const hull = isoSurface({ grid: coarse, data: envelope.values, scale: UNSCALED }, 0.5);
  const [neighbours, scan] = [neighboursOf(hull), { grid: fine, values: linearOnto(fine, own) }];
  const normals = smoothedDirections(vertexNormals(hull), neighbours, MEANS);

  const profiles = Array.from({ length: hull.points.length / 3 }, (_, v) => {
    const [atMm, normal] = [pointAt(hull.points, v), pointAt(normals, v)];
    return new Float64Array((TO_MM - FROM_MM) / STEP_MM + 1).map((_, n) =>
      valueAt(scan, stepped(atMm, normal, FROM_MM + n * STEP_MM)),
    );
  });
  // Under a surface coil, grey matter's brightness changes from place to place.
  const greys = Float32Array.from(profiles, (profile) => profile[(-2 - FROM_MM) / STEP_MM]);
  const local = smoothedValues(evened(greys, neighbours), neighbours, 40);
  const faces = profiles.map((profile, v) => facesIn(profile.map((value) => value / local[v])));
  const seenShare = faces.filter(([, outerMm]) => !Number.isNaN(outerMm)).length / faces.length;
  if (!(seenShare >= LEAST_SEEN)) {
    throw new Problem(
      'It shows no dark band of bone around the mask.',
      'Give a T1 of the whole head, not of the brain alone, and a mask of the whole brain.',
    );
  }
  const [innerMm, outerMm] = [0, 1].map((n) =>
    evened(
      Float32Array.from(faces, (pair) => pair[n]),
      neighbours,
    ),
  );
  const apart = outerMm.map((mm, v) => Math.max(mm, innerMm[v] + THINNEST_MM));
  const [overInner, overOuter] = heightsOver(envelope, hull.points, normals, [innerMm, apart]).map(
    (heights) => resampled(coarse, heights, fine),
  );
  const shareAbove = (mm: number): number => Math.max(0, Math.min(1, mm / stepMm + 0.5));
  const data = overInner.map(
    (mm, at) => Math.max(0, shareAbove(mm) - shareAbove(overOuter[at])) || 0,
  );
  return { shares: { grid: movedGrid(fine, toWorld), data, scale: UNSCALED }, seenShare };
}
