import type { Atlas } from '../labels/atlas.ts';
import type { Side } from '../labels/mirror.ts';
import { where } from '../mask.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf } from '../mesh/topology.ts';
import { Problem } from '../problem.ts';
import type { Classes } from './classes.ts';
import { filledWhite, fillNuclei } from './filling.ts';
import { removeHindbrain } from './hindbrain.ts';
import { joined } from '../mesh/joining.ts';
import { fieldOf, forEachIn, STEP_MM } from './lattice.ts';
import { layoutOf } from './layout.ts';
import { findMidplane, planeAt, rightOf, samplesOf, type Midplane } from './midplane.ts';
import { growPial, ribbonOf, untanglePial } from './pial.ts';
import { GREY, resampled, tissuesOf, WHITE, type Masks } from './tissues.ts';
import { medialWall } from './wall.ts';
import { whiteSurface } from './white.ts';

export interface Plan extends Masks {
  classes: Classes;
  /** Without it, the plane is x = 0 if the brain mirrors there, and is searched for otherwise. */
  midlineMm?: number;
  thickestMm: number;
  /** Neither looks for a hindbrain nor for nuclei. */
  asIs: boolean;
  /** On the segmentation's grid: what is no cortex whatever its class. It moves only the pial surface. */
  beyondPial?: Uint8Array;
}

export interface Hemisphere extends Record<'white' | 'mid' | 'pial', Mesh> {
  side: Side;
  /** 1 at the vertices of the medial wall. */
  wall: Uint8Array;
  correctedMm3: number;
}

export interface Cortex {
  /** Left before right. A side without white matter is missing. */
  hemispheres: Hemisphere[];
  plane: Midplane;
  pitchDegrees: number;
  /** The grey matter that was taken for cortex. */
  cortexMm3: number;
  /** Its classes were smoothed first. */
  speckled: boolean;
  hindbrainRemoved: boolean;
  nucleiFilled: boolean;
  /** The vertices of triangles that cross and could not be freed. */
  crossing: number;
}

/** The hemispheres' white matter ends this far from the plane, so that their walls stay apart. */
const CLEFT_MM = 0.2;
/** With less than this share of all white matter, a side holds only what spilled over the plane. */
const LEAST_SHARE = 0.05;

/** White, mid and pial surfaces of both hemispheres, with the same vertices. */
export function buildCortex(
  atlas: Atlas,
  plan: Plan,
  onProgress: (fraction: number) => void,
): Cortex {
  const stage = (from: number, to: number) => (share: number) =>
    onProgress(from + share * (to - from));
  const tissues = tissuesOf(atlas, plan.classes, plan);
  onProgress(0.05);
  const [{ grid, classes }, samples] = [tissues, samplesOf(tissues)];
  const plane =
    plan.midlineMm === undefined ? findMidplane(tissues, samples) : planeAt(plan.midlineMm);
  const [layout, withGrey] = [layoutOf(grid, samples, plane), plan.classes.deep.length === 0];
  onProgress(0.08);
  const hindbrainRemoved = !plan.asIs && removeHindbrain(tissues, layout, withGrey);
  onProgress(0.12);
  const byNuclei = plan.asIs ? null : fillNuclei(tissues, layout, withGrey);
  onProgress(0.15);
  const filled = filledWhite(tissues, byNuclei);
  const cortex = where(
    filled.length,
    (at) => (classes[at] === GREY || classes[at] === WHITE) && !filled[at],
  );
  onProgress(0.25);

  const halves = (['left', 'right'] as const).map((side) => {
    const half = { side, inside: new Uint8Array(filled.length), voxels: 0 };
    forEachIn(grid, filled, (at, x, y, z) => {
      half.voxels += half.inside[at] = +(
        (side === 'left' ? -1 : 1) * rightOf(plane, x, y, z) >
        CLEFT_MM
      );
    });
    return half;
  });
  const least = Math.max(LEAST_SHARE * (halves[0].voxels + halves[1].voxels), 8 / STEP_MM ** 3);
  const cortexAt = fieldOf(grid, cortex);
  const built = halves.flatMap(({ side, inside, voxels }, n) => {
    const progress = stage(0.25 + 0.2 * n, 0.45 + 0.2 * n);
    const white = voxels >= least && whiteSurface(grid, inside, cortexAt, progress);
    return white ? { ...white, side, wall: medialWall(white.mesh, cortexAt) } : [];
  });
  if (built.length === 0)
    throw new Problem(
      'It has too little white matter for a surface.',
      'Check which value is white.',
    );

  // Both sides go on as one mesh, so that neither can cross the other.
  const white = joined(built.map(({ mesh }) => mesh));
  const neighbours = neighboursOf(white);
  onProgress(0.68);
  for (const at of built.flatMap(({ corrected }) => corrected))
    [cortex[at], filled[at]] = [filled[at], 1 - filled[at]];
  if (plan.beyondPial) {
    const beyond = resampled({ grid: atlas.grid, classes: plan.beyondPial }, grid);
    for (let at = 0; at < beyond.length; at++) if (beyond[at]) cortex[at] = 0;
  }
  const ribbon = ribbonOf(grid, filled, cortex, plan.thickestMm);
  const walls = Uint8Array.from(built.flatMap(({ wall }) => [...wall]));
  const grown = growPial(white, neighbours, walls, ribbon, stage(0.75, 0.9));
  const { mid, pial, crossing } = untanglePial(white, grown, neighbours, walls);
  const [whites, mids, pials] = [white, mid, pial].map(({ points }) => white.parts(points));
  onProgress(1);
  return {
    hemispheres: built.map(({ side, wall, corrected }, n) => ({
      side,
      wall,
      correctedMm3: corrected.length * STEP_MM ** 3,
      white: whites[n],
      mid: mids[n],
      pial: pials[n],
    })),
    plane,
    pitchDegrees: layout.pitchDegrees,
    cortexMm3: cortex.reduce((sum, held) => sum + held, 0) * STEP_MM ** 3,
    speckled: tissues.speckled,
    hindbrainRemoved,
    nucleiFilled: byNuclei !== null,
    crossing: crossing,
  };
}
