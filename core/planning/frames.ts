import { compose, distance, fromRows, IDENTITY, invert } from '../geometry/affine.ts';
import { transformPoint, type Affine, type Vec3 } from '../geometry/affine.ts';
import { across, cross, dot, lengthOf, midpoint, minus, unit } from '../geometry/vectors.ts';
import { messageOf, Problem } from '../problem.ts';
import { remembered } from '../remembered.ts';
import { poseFrom } from '../transform/pose.ts';
import { degreesBetween, rigidPart, shiftBy } from '../transform/rigid.ts';
import type { FrameId, Plan } from './plan.ts';
import { PUBLISHED } from './spaces.ts';

/** Its x, y and z are ML, AP and DV, which grow to the right, to the front and upwards. */
export interface Frame {
  id: FrameId;
  name: string;
  origin: string;
  /** How it was found. */
  source: string;
  toFrame: Affine;
  toWorld: Affine;
}

/** In NMT v2, the mean of the AFIDs-macaca raters' anterior commissures. */
const NMT_AC_MM: Vec3 = [0, 19.49, 15.31];
/** The nose lies this much higher in NMT v2 than in the AC-PC plane (Jung et al. 2021, 3.1.2). */
const NMT_PITCH_DEG = 12.7;
const LEAST_SPAN_MM = 5;
/** A frame that is turned farther from the scan's axes comes from swapped points or a wrong header. */
const MOST_TURN_DEG = 60;

const NAMES = {
  earbar: ['Ear-bar zero, Horsley-Clarke', 'ear-bar zero'],
  ac: ['AC origin, Horsley-Clarke', 'the anterior commissure'],
  acpc: ['AC-PC', 'the anterior commissure'],
  scan: ["The scan's own", "the file's origin"],
  '112RM-SL': ['112RM-SL', "the 112RM-SL atlas's origin"],
  F99: ['F99', "the F99 atlas's origin"],
} satisfies Record<FrameId, string[]>;

const MISPLACED = {
  earbar: ['The ear canals and ridges', 'Check that left and right are not swapped.'],
  acpc: [
    'The commissures and the midline point',
    'Check that AC lies in front of PC, and the midline point above both.',
  ],
};
const [CLICKED, PROPOSED] = ['from landmarks', 'proposed from the alignment to NMT v2'];

function frameOf(id: FrameId, source: string, toFrame: Affine): Frame {
  return {
    id,
    name: NAMES[id][0],
    origin: NAMES[id][1],
    source,
    toFrame,
    toWorld: invert(toFrame),
  };
}

function spanning(way: Vec3, what: string): Vec3 {
  if (lengthOf(way) >= LEAST_SPAN_MM) return unit(way);
  throw new Problem(`${what} by less than ${LEAST_SPAN_MM} mm.`, 'Place these landmarks again.');
}

function withAxes(originMm: Vec3, axes: Vec3[]): Affine {
  return fromRows(axes.map((way) => [...way, -dot(way, originMm)]));
}

/** The horizontal plane holds the ear canals and the point midway between the two ridges. */
function horsleyClarke(leftEar: Vec3, rightEar: Vec3, ridgeMm: Vec3): Affine {
  const originMm = midpoint(leftEar, rightEar);
  const right = spanning(minus(rightEar, leftEar), 'The ear canals differ');
  const front = spanning(
    across(minus(ridgeMm, originMm), right),
    "The ridges leave the ears' line",
  );
  return withAxes(originMm, [right, front, cross(right, front)]);
}

/** As in NMT v1.2 (Seidlitz et al. 2018, 2.6), the plane runs from the PC's bottom to the AC's top. */
function acPc(ac: Vec3, acTop: Vec3, pcBottom: Vec3, midline: Vec3): Affine {
  const front = spanning(minus(acTop, pcBottom), 'The two commissures differ');
  const up = spanning(
    across(minus(midline, acTop), front),
    'The midline point leaves the AC-PC line',
  );
  return withAxes(ac, [cross(front, up), front, up]);
}

/** A proposal knows how the head lies even where the header is wrong, as it is for the sphinx position. */
function checkTurn(id: 'earbar' | 'acpc', toFrame: Affine, proposal: Plan['proposal']): Affine {
  const degrees = degreesBetween(toFrame, proposal ? invert(proposal.rigid) : IDENTITY);
  if (degrees <= MOST_TURN_DEG) return toFrame;
  const [what, remedy] = MISPLACED[id];
  const [axes, doubt] = proposal
    ? ['the proposed frame', 'alignment']
    : ["the scan's axes", "scan's header"];
  throw new Problem(
    `${what} turn the head by ${Math.round(degrees)}° from ${axes}.`,
    `${remedy} If they are right, the ${doubt} is not.`,
  );
}

/** What an alignment from NMT v2 to the scan suggests. It keeps the animal's own size. */
export function proposalFrom(
  affine: Affine,
  alignment: number | null,
  acMm?: Vec3,
): Plan['proposal'] {
  return {
    alignment,
    rigid: rigidPart(affine, [0, 0, 0]),
    acMm: acMm ?? transformPoint(affine, NMT_AC_MM),
  };
}

/** The same axes, from another origin. */
function from(originMm: Vec3, toFrame: Affine): Affine {
  const [x, y, z] = transformPoint(toFrame, originMm);
  return compose(shiftBy([-x, -y, -z]), toFrame);
}

export interface Frames {
  /** Those that the plan defines. The scan's own is always one. */
  all: Frame[];
  /** Why landmarks that are all placed give no frame. */
  problems: string[];
}

function findFrames({ landmarks, proposal, space }: Plan): Frames {
  const { leftEar, rightEar, leftOrbit, rightOrbit, ac, acTop, pcBottom, midline } = landmarks;
  const problems: string[] = [];
  function clicked(id: 'earbar' | 'acpc', find: () => Affine): Frame | null {
    try {
      return frameOf(id, CLICKED, checkTurn(id, find(), proposal));
    } catch (error) {
      problems.push(messageOf(error));
      return null;
    }
  }
  // Where the landmarks are refused, a proposal still tells the sides better than the header.
  const earbar =
    (leftEar &&
      rightEar &&
      leftOrbit &&
      rightOrbit &&
      clicked('earbar', () => horsleyClarke(leftEar, rightEar, midpoint(leftOrbit, rightOrbit)))) ??
    (proposal && frameOf('earbar', PROPOSED, invert(proposal.rigid)));
  const acMm = ac ?? proposal?.acMm;
  const atAc =
    earbar && acMm && frameOf('ac', ac ? earbar.source : PROPOSED, from(acMm, earbar.toFrame));
  const noseDown = poseFrom({ shiftMm: [0, 0, 0], turnDegrees: [-NMT_PITCH_DEG, 0, 0] }, [0, 0, 0]);
  const level =
    ac && acTop && pcBottom && midline
      ? clicked('acpc', () => acPc(ac, acTop, pcBottom, midline))
      : proposal &&
        frameOf(
          'acpc',
          PROPOSED,
          from(ac ?? proposal.acMm, compose(noseDown, invert(proposal.rigid))),
        );
  const other = space === 'F99' ? '112RM-SL' : 'F99';
  const published = space
    ? [
        frameOf(space, 'which the scan lies in', IDENTITY),
        frameOf(other, `by McLaren et al.'s matrix from ${space}`, PUBLISHED[space]),
      ]
    : [];
  const own = frameOf('scan', 'from its header', IDENTITY);
  return { all: [earbar, atAc, level, own, ...published].filter((each) => !!each), problems };
}

export const framesOf = remembered(findFrames);

/** That frame, or the scan's own if the plan does not define it. */
export function frameIn(plan: Plan, id: FrameId = plan.frame): Frame {
  const { all } = framesOf(plan);
  return all.find((each) => each.id === id) ?? frameIn(plan, 'scan');
}

/** The frame that sides and a trajectory's angles refer to, whichever is shown. */
export const headFrame = (plan: Plan): Frame => frameIn(plan, 'earbar');

/** The head frame comes from the animal's own ear canals and ridges. */
export const hasOwnFrame = (plan: Plan): boolean => headFrame(plan).source === CLICKED;

export const hasEarLandmarks = ({ landmarks }: Plan): boolean =>
  !!(landmarks.leftEar && landmarks.rightEar && landmarks.leftOrbit && landmarks.rightOrbit);

/** How much higher the left ridge is than the right, and how far apart the ears are: checks on the clicks. */
export function landmarkChecks(plan: Plan): { earsMm: number; ridgesDifferMm: number } | null {
  const { leftEar, rightEar, leftOrbit, rightOrbit } = plan.landmarks;
  if (!leftEar || !rightEar || !leftOrbit || !rightOrbit || !hasOwnFrame(plan)) return null;
  const [left, right] = [leftOrbit, rightOrbit].map((at) =>
    transformPoint(headFrame(plan).toFrame, at),
  );
  return { earsMm: distance(leftEar, rightEar), ridgesDifferMm: left[2] - right[2] };
}
