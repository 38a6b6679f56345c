import { distance, transformPoint, type Affine, type Vec3 } from '../geometry/affine.ts';
import { across, lengthOf, minus, stepped, times, unit } from '../geometry/vectors.ts';
import { Problem } from '../problem.ts';
import type { LandmarkPair } from '../transform/registration.ts';
import { degreesBetween, poseFromLandmarks } from '../transform/rigid.ts';
import { titled } from '../wording.ts';
import { postureAt, swingOf, travelOf, zeroOf } from './arm.ts';
import { fixed, SCALES } from './coordinates.ts';
import { headFrame } from './frames.ts';
import type { Fiducial, Plan } from './plan.ts';
import type { Arm, Scales } from './profiles.ts';

export const LEAST_FIDUCIALS = 3;
/** Nearer to one line than this, an error of a tenth of a millimetre turns the head by degrees. */
const LEAST_WIDTH_MM = 2;
/** A head in a stereotaxic frame is not turned farther from what its scan says. */
const MOST_TURN_DEG = 45;
const ODD_TURN_DEG = 10;
const LARGE_RESIDUAL_MM = 1;
/** Two fits that differ by less cannot be told apart, as touching is no more exact. */
const TOUCH_MM = 0.25;

export type Touched = Fiducial & { reading: Scales };

export interface Fit {
  /** From the scan to the stand. */
  toStand: Affine;
  /** For each fiducial that has a reading. */
  residuals: { name: string; mm: number }[];
  rmsMm: number;
  /** From the ear-bar frame. */
  turnDeg: number;
  warnings: string[];
}

export const touchedOf = ({ fiducials }: Plan): Touched[] =>
  fiducials.filter((each): each is Touched => each.reading !== null);

/** Where the tip was in the stand. Without the joint's place, that is so up to one common shift. */
export function standPlace({ touchedAt }: Plan, arm: Arm, reading: Scales): Vec3 {
  const posture = postureAt(touchedAt);
  return stepped(swingOf(arm, posture), travelOf(arm, posture, zeroOf(arm), reading));
}

/** How far the points stray from the line through the two that lie farthest apart. */
function widthMm(points: Vec3[]): number {
  const pairs = points.flatMap((a) => points.map((b) => ({ a, way: minus(b, a) })));
  const { a, way } = pairs.reduce((p, q) => (lengthOf(q.way) > lengthOf(p.way) ? q : p));
  return Math.max(...points.map((point) => lengthOf(across(minus(point, a), unit(way))))) || 0;
}

function pairsOf(plan: Plan, arm: Arm): LandmarkPair[] {
  return touchedOf(plan).map(({ atMm, reading }) => ({
    fixedMm: atMm,
    movingMm: standPlace(plan, arm, reading),
  }));
}

function checkWidth(points: Vec3[], where: string): void {
  if (widthMm(points) >= LEAST_WIDTH_MM) return;
  throw new Problem(
    `The fiducials are collinear ${where}, which leaves the turn about their line open.`,
    `Use one that lies ${LEAST_WIDTH_MM} mm or more to the side, the farther the better.`,
  );
}

function fitTo(plan: Plan, pairs: LandmarkPair[]): Omit<Fit, 'warnings'> {
  const [touched, expected] = [touchedOf(plan), headFrame(plan).toFrame];
  const toStand = poseFromLandmarks(pairs, expected);
  const residuals = pairs.map(({ fixedMm, movingMm }, n) => ({
    name: touched[n].name,
    mm: distance(transformPoint(toStand, fixedMm), movingMm),
  }));
  const rmsMm = Math.hypot(...residuals.map(({ mm }) => mm)) / Math.sqrt(pairs.length);
  return { toStand, residuals, rmsMm, turnDeg: degreesBetween(toStand, expected) };
}

/** The fits with one scale running the other way, of those that leave the head upright. */
function rivalsOf(plan: Plan): (Omit<Fit, 'warnings'> & { scale: string })[] {
  const { arm } = plan;
  return SCALES.flatMap((scale) => {
    const pairs = pairsOf(plan, { ...arm, [scale]: { ...arm[scale], sense: -arm[scale].sense } });
    try {
      const fit = fitTo(plan, pairs);
      return fit.turnDeg <= MOST_TURN_DEG ? { ...fit, scale: scale.toUpperCase() } : [];
    } catch (error) {
      // On a tilted arm, a reversed scale can flatten good fiducials into a line.
      if (error instanceof Problem) return [];
      throw error;
    }
  });
}

export const isPoor = ({ residuals }: Pick<Fit, 'residuals'>): boolean =>
  residuals.some(({ mm }) => mm > LARGE_RESIDUAL_MM);

/** One wrong point spoils every residual, so each is left out in turn to see whether the rest then agree. */
function blameFor(plan: Plan, pairs: LandmarkPair[], rmsMm: number): string {
  const suspects = touchedOf(plan).flatMap(({ name }, n) => {
    const others = pairs.filter((_, m) => m !== n);
    const sides = [others.map(({ fixedMm }) => fixedMm), others.map(({ movingMm }) => movingMm)];
    if (others.length < LEAST_FIDUCIALS || sides.some((points) => widthMm(points) < LEAST_WIDTH_MM))
      return [];
    const rest = fitTo(plan, others);
    const mm = distance(transformPoint(rest.toStand, pairs[n].fixedMm), pairs[n].movingMm);
    return rest.rmsMm <= 2 * TOUCH_MM ? { name, mm, restMm: rest.rmsMm } : [];
  });
  const [best, next] = suspects.sort((a, b) => a.restMm - b.restMm);
  return best && (!next || next.restMm > 2 * best.restMm + TOUCH_MM / 2)
    ? `${titled('Fiducial', best.name)} is ${fixed(best.mm)} mm from where the others put it. Touch it again.`
    : `The fiducials agree only to ${fixed(rmsMm)} mm, so the readings cannot be trusted. Touch them again.`;
}

/**
 * Three points always have a turn that fits their mirror image, so the residuals cannot show a
 * mirror. Each scale is therefore also tried the other way round, and the head's turn is weighed too.
 */
export function fitFiducials(plan: Plan): Fit {
  const pairs = pairsOf(plan, plan.arm);
  checkWidth(
    pairs.map(({ fixedMm }) => fixedMm),
    'in the scan',
  );
  checkWidth(
    pairs.map(({ movingMm }) => movingMm),
    'by their readings',
  );
  const [own, rivals] = [fitTo(plan, pairs), rivalsOf(plan)];
  const fitsBetter = ({ rmsMm }: { rmsMm: number }): boolean => own.rmsMm > 2 * (rmsMm + TOUCH_MM);
  // Without an ear-bar frame, the head's turn in the scanner is part of the turn.
  const hasFrame = headFrame(plan).id !== 'scan';
  const isLikely = (turnDeg: number): boolean =>
    own.turnDeg <= MOST_TURN_DEG && (!hasFrame || own.turnDeg <= turnDeg + 2 * ODD_TURN_DEG);
  const better = rivals.find(
    (rival) =>
      fitsBetter(rival) || (rival.rmsMm <= own.rmsMm + TOUCH_MM && !isLikely(rival.turnDeg)),
  );
  const mirrored = pairs.map((pair) => ({ ...pair, fixedMm: times(pair.fixedMm, -1) }));
  if (better || fitsBetter(fitTo(plan, mirrored))) {
    throw new Problem(
      `The fiducials are mirrored: they fit only ${better ? `with ${better.scale} running the other way` : "the scan's mirror image"}.`,
      "Check which way the arm's scales grow, that no two fiducials are swapped, and the scan's left and right.",
    );
  }
  if (own.turnDeg > MOST_TURN_DEG) {
    throw new Problem(
      `The fiducials turn the head by ${Math.round(own.turnDeg)}°, so they are mirrored or mixed up.`,
      "Check the order of AP, ML and DV, which way the arm's scales grow, and the fiducials' names.",
    );
  }
  const open = rivals.filter(
    ({ rmsMm, turnDeg }) =>
      rmsMm <= own.rmsMm + TOUCH_MM && (!hasFrame || turnDeg <= own.turnDeg + ODD_TURN_DEG),
  );
  const warnings = [
    ...open.map(
      ({ scale }) =>
        `The fiducials lie too near one plane to show which way ${scale} grows. Check that on the arm.`,
    ),
    ...(isPoor(own) ? [blameFor(plan, pairs, own.rmsMm)] : []),
    ...(hasFrame && own.turnDeg > ODD_TURN_DEG
      ? [
          `The fiducials turn the head by ${fixed(own.turnDeg)}° from the planned frame. Check them, and the ear bars.`,
        ]
      : []),
  ];
  return { ...own, warnings };
}
