import type { Report } from '../../../core/api/operation.ts';
import type { Cortex, Hemisphere, Plan } from '../../../core/cortex/building.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { areaMm2, solidMeasures } from '../../../core/mesh/measures.ts';
import { eulerNumber, vertexAreasMm2 } from '../../../core/mesh/topology.ts';
import { rounded } from '../../../core/wording.ts';
import { meanThicknessMm } from './files.ts';

const STEEPEST_PITCH_DEGREES = 45;
/** Of a hemisphere's area. The wall has about a tenth. */
const WIDEST_WALL = 0.25;
/** Of the cortex's voxels, and of the larger hemisphere's area. */
const [LEAST_COVERED, LEAST_TWIN] = [0.75, 0.75];

export interface Figures {
  side: Side;
  vertices: number;
  euler: number;
  /** With the medial wall. */
  areaMm2: Record<'white' | 'mid' | 'pial' | 'wall', number>;
  meanThicknessMm: number;
  greyMm3: number;
  correctedMm3: number;
}

export function figuresOf(hemisphere: Hemisphere, thicknessMm: Float32Array): Figures {
  const { side, white, mid, pial, wall, correctedMm3 } = hemisphere;
  const wallMm2 = vertexAreasMm2(mid).reduce((sum, area, v) => sum + area * wall[v], 0);
  return {
    side,
    vertices: wall.length,
    euler: eulerNumber(white),
    areaMm2: { white: areaMm2(white), mid: areaMm2(mid), pial: areaMm2(pial), wall: wallMm2 },
    meanThicknessMm: meanThicknessMm(mid, thicknessMm),
    greyMm3: solidMeasures(pial).volumeMm3 - solidMeasures(white).volumeMm3,
    correctedMm3,
  };
}

function linesOf({ classes, asIs, midlineMm }: Plan, cortex: Cortex): (string | false)[] {
  const { normal, offsetMm } = cortex.plane;
  const tilt = rounded((Math.acos(normal[0]) * 180) / Math.PI, 1);
  const deep = classes.deep.length > 0 ? `, and deep grey ${classes.deep.join(', ')}` : '';
  return [
    `Grey matter is ${classes.grey.join(', ')}; white matter is ${classes.white.join(', ')}${deep}.`,
    midlineMm === undefined &&
      (offsetMm !== 0 || normal[0] !== 1) &&
      `The hemispheres are parted where they mirror best, ${rounded(Math.abs(offsetMm), 1)} mm from the origin and at ${tilt}° to the plane x = 0.`,
    !asIs &&
      `${cortex.hindbrainRemoved ? 'The brainstem and the cerebellum were left out' : 'No brainstem or cerebellum was found'}.`,
    !asIs && !cortex.nucleiFilled && 'No nuclei were found to fill.',
  ];
}

function doubtsOf({ asIs }: Plan, cortex: Cortex, sides: Figures[]): (string | false)[] {
  const covered = sides.reduce((sum, { greyMm3 }) => sum + greyMm3, 0) / cortex.cortexMm3;
  const areas = sides.map((each) => each.areaMm2.mid);
  return [
    cortex.speckled &&
      'The segmentation is speckled, and was smoothed first. Check narrow sulci and thin gyri.',
    sides.length === 1 &&
      `There is only a ${sides[0].side} hemisphere. If there should be two, check the midline (--midline).`,
    Math.min(...areas) < LEAST_TWIN * Math.max(...areas) &&
      'One hemisphere is much smaller than the other. Check the midline (--midline).',
    !asIs &&
      Math.abs(cortex.pitchDegrees) > STEEPEST_PITCH_DEGREES &&
      (cortex.hindbrainRemoved || cortex.nucleiFilled) &&
      "The brain's long axis runs up rather than forwards. If the header's orientation is wrong, so may be the sides and what was left out.",
    covered < LEAST_COVERED &&
      `The surfaces enclose only ${rounded(100 * covered, 0)}% of the grey matter. Check the classes, and that the gyri have white matter.`,
    sides.some(({ areaMm2: { wall, mid } }) => wall > WIDEST_WALL * mid) &&
      'Much of the white matter has no cortex on it, and counts as medial wall. Check the classes.',
  ];
}

export function reportOf(plan: Plan, cortex: Cortex, sides: Figures[]): Report {
  const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
  const sizes = sides.map(
    (each) =>
      `The ${each.side} has ${whole(each.vertices)} vertices and ${whole(each.areaMm2.mid - each.areaMm2.wall)} mm² of cortex, ${rounded(each.meanThicknessMm, 2)} mm thick. ` +
      `${rounded(each.correctedMm3, 1)} mm³ were filled or cut to remove handles.`,
  );
  return {
    lines: [...linesOf(plan, cortex), ...sizes].filter((line) => line !== false),
    warnings: doubtsOf(plan, cortex, sides).filter((line) => line !== false),
  };
}
