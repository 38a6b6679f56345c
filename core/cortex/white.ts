import { blurred } from '../geometry/blur.ts';
import type { Grid } from '../geometry/grid.ts';
import { where, boxOfMask } from '../mask.ts';
import { marchCubes } from '../mesh/marching.ts';
import { placeMesh, type Mesh } from '../mesh/surface.ts';
import { neighboursOf, type VertexLists } from '../mesh/topology.ts';
import { deform, type Forces } from './deforming.ts';
import { approach, withoutHandles } from './handles.ts';
import { blockSteps, cropTo, fieldOf, offsetsIn, rimOf, STEP_MM, type Field } from './lattice.ts';
import { meanCurvaturePerMm } from './measures.ts';
import { coarsened } from './remeshing.ts';
import { smoothedValues } from './smoothing.ts';
import { ease, untangle } from './untangling.ts';
import { medialWall, smoothWall } from './wall.ts';

const MARGIN = 6;
const BLUR_MM = 0.27;
/** A blurred voxel with nothing this sure around it lies in a sheet or a slit that the blur would close. */
const SURE = 0.66;
/** Edges are shortest on the crests of white matter, where the pial surface will spread them most. */
const [LONGEST_EDGE_MM, SHORTEST_EDGE_MM] = [0.55, 0.28];
const [ROUNDS, STEPS, WALL_ROUNDS, ATTEMPTS] = [4, 4, 3, 12];

/** Above a half inside. Thin parts count double, so that they keep some thickness. */
function levelsOf(grid: Grid, inside: Uint8Array): Float32Array {
  const [plain, weights, steps] = [
    blurred(grid, inside, BLUR_MM),
    Float32Array.from(inside),
    blockSteps(grid),
  ];
  for (let at = 0; at < inside.length; at++) {
    const sign = inside[at] ? 1 : -1;
    if (sign * (plain[at] - 0.5) > SURE - 0.5) continue;
    if (!steps.some((step) => sign * (plain[at + step] - 0.5) > SURE - 0.5))
      weights[at] += 0.7 * sign;
  }
  return blurred(grid, weights, BLUR_MM);
}

function edgeLengthsMm(mesh: Mesh, neighbours: VertexLists): Float32Array {
  return smoothedValues(meanCurvaturePerMm(mesh), neighbours, 4).map((curvature) =>
    Math.max(SHORTEST_EDGE_MM, LONGEST_EDGE_MM / (1 + Math.max(0, -curvature))),
  );
}

export interface White {
  mesh: Mesh;
  /** The lattice's voxels that were filled or cut to make it a sphere. */
  corrected: number[];
}

/** A closed surface without handles around the largest piece of a mask on the lattice. */
export function whiteSurface(
  lattice: Grid,
  filled: Uint8Array,
  cortex: Field,
  onProgress: (fraction: number) => void,
): White | null {
  const box = boxOfMask(lattice.dims, filled);
  if (!box) return null;
  const { grid, cut, offsetOf } = cropTo(lattice, box, MARGIN);
  const [given, rim] = [cut(filled), rimOf(grid)];
  const inside = withoutHandles(grid, given);
  const corrected = offsetsIn(where(inside.length, (at) => inside[at] !== given[at])).map(offsetOf);
  onProgress(0.4);
  const levels = levelsOf(grid, inside);
  approach(
    grid,
    inside,
    where(inside.length, (at) => levels[at] > 0.5 && !rim[at]),
  );
  const [level, [nx, ny]] = [fieldOf(grid, levels), grid.dims];
  const strides = [1, nx, nx * ny];
  let mesh: Mesh = marchCubes({ grid, inside }, (i, j, k, axis) => {
    const at = i + nx * (j + ny * k);
    const share = (0.5 - levels[at]) / (levels[at + strides[axis]] - levels[at]);
    return share > 0 && share < 1 ? 0.1 + 0.8 * share : 0.5;
  });
  placeMesh(mesh, grid.affine);
  const forces: Forces = {
    // Where the level does not fall outwards, the surface runs through a cut or a plug, and stays.
    pushMm: (probe) => {
      const [within, without] = [probe(level, -STEP_MM / 2), probe(level, STEP_MM / 2)];
      return 0.25 * (within + without - 1) * Math.max(0, Math.min(1, 5 * (within - without)));
    },
    sliding: 0.5,
    tension: 0.05,
    stiffness: 0.5,
  };
  for (let round = 0; ; round++) {
    onProgress(0.5 + (0.4 * round) / ROUNDS);
    const neighbours = neighboursOf(mesh);
    for (let step = 0; step < (round === 0 ? 2 : STEPS); step++) deform(mesh, neighbours, forces);
    if (round === ROUNDS) return { mesh: finished(mesh, cortex), corrected };
    mesh = coarsened(mesh, edgeLengthsMm(mesh, neighbours));
  }
}

function relax(mesh: Mesh): void {
  const [neighbours, forces] = [
    neighboursOf(mesh),
    { pushMm: () => 0, sliding: 0.5, tension: 0, stiffness: 0.5 },
  ];
  for (let step = 0; step < 2; step++) deform(mesh, neighbours, forces);
}

/** Smooths the medial wall, and then all crossings away. What smoothing cannot free is collapsed. */
function finished(rough: Mesh, cortex: Field): Mesh {
  let mesh = rough;
  for (let round = 0; round < WALL_ROUNDS; round++) {
    smoothWall(mesh, medialWall(mesh, cortex));
    mesh = coarsened(mesh, edgeLengthsMm(mesh, neighboursOf(mesh)));
  }
  relax(mesh);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const [{ points }, neighbours] = [mesh, neighboursOf(mesh)];
    const stuck = untangle(
      [mesh],
      neighbours,
      (some) => some.forEach((v) => ease(points, neighbours, v)),
      { attempts: 1, rounds: 15 },
    );
    if (stuck.length === 0) break;
    const lengthsMm = edgeLengthsMm(mesh, neighbours);
    for (const v of stuck) lengthsMm[v] = 4 * LONGEST_EDGE_MM;
    mesh = coarsened(mesh, lengthsMm);
  }
  return mesh;
}
