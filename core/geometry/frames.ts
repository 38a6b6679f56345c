import { compose, scaleAndShift, type Affine, type Vec3 } from './affine.ts';

/** LPS is the frame of ITK, Slicer's files and DICOM. AFNI calls the same frame RAI. */
export const FRAMES = ['RAS', 'LPS'] as const;
export type Frame = (typeof FRAMES)[number];

const HALF_TURN = scaleAndShift([-1, -1, 1], [0, 0, 0]);

/** From a frame to RAS, and just as well from RAS to that frame. */
export function switchPoint(frame: Frame, [x, y, z]: Vec3): Vec3 {
  return frame === 'LPS' ? [0 - x, 0 - y, z] : [x, y, z];
}

/** LPS is half a turn from RAS and no mirror image, so a mesh's faces keep their winding. */
export function switchPoints(points: Float32Array): Float32Array {
  return points.map((value, n) => (n % 3 === 2 ? value : 0 - value));
}

/** A mapping between LPS points as one between RAS points, or the other way. */
export function switchAffine(affine: Affine): Affine {
  return compose(HALF_TURN, compose(affine, HALF_TURN));
}

export const RAS_ASSUMED =
  'It names no frame, so RAS millimetres are assumed. Give "--frame LPS" if it is in LPS.';

/** What a project notes of a mesh whose file names no frame. */
export const frameNote = (frame: Frame): string =>
  `It names no frame, so ${frame} millimetres are assumed. The list of surfaces can switch that.`;

/** The frame that such a note, in any wording, says was assumed. */
export function notedFrame(warning: string): Frame | undefined {
  return FRAMES.find((frame) => warning.startsWith(`It names no frame, so ${frame} `));
}

/** A file's own word counts, then the user's, then RAS. Adds a warning wherever there is doubt. */
export function assumedFrame(
  stated: Frame | undefined,
  given: Frame | undefined,
  warnings: string[],
): Frame {
  if (stated && given && stated !== given)
    warnings.push(`It is in ${stated} by its own word, so ${given} is not applied.`);
  if (!stated && !given) warnings.push(RAS_ASSUMED);
  return stated ?? given ?? 'RAS';
}
