import { mat4, type ReadonlyQuat } from 'gl-matrix';
import { determinant, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { AXES, compose, fromRows, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { toRows, transformPoint, type Affine, type Vec3 } from '../geometry/affine.ts';
import { Problem } from '../problem.ts';
import type { LandmarkPair } from './registration.ts';

export const shiftBy = (shift: Vec3): Affine => scaleAndShift([1, 1, 1], shift);

/** The same turn and stretch, shifted so that it takes one point to another. */
export function taking(linear: Affine, from: Vec3, to: Vec3): Affine {
  const reached = transformPoint(linear, from);
  return compose(shiftBy(perAxis((a) => to[a] - reached[a])), linear);
}

export function turnOf(quaternion: ReadonlyQuat): Affine {
  const turn: Affine = [];
  mat4.fromQuat(turn, quaternion);
  return turn;
}

/** The nearest rotation to a matrix, and its stretches, largest first. */
function decompose(linear: Matrix): { turn: Affine; scales: Vec3 } {
  const svd = new SingularValueDecomposition(linear);
  const [left, right] = [svd.leftSingularVectors, svd.rightSingularVectors.transpose()];
  const handedness = Math.sign(determinant(left.mmul(right)));
  const rows = left
    .mmul(Matrix.diag([1, 1, handedness]))
    .mmul(right)
    .to2DArray();
  return {
    turn: fromRows(rows.map((row) => [...row, 0])),
    scales: perAxis((a) => svd.diagonal[a]),
  };
}

export function turnAndScales(affine: Affine): { turn: Affine; scales: Vec3 } {
  return decompose(new Matrix(toRows(affine)).subMatrix(0, 2, 0, 2));
}

/** The turn and shift that agree with an affine at one point. */
export function rigidPart(affine: Affine, centre: Vec3): Affine {
  return taking(turnAndScales(affine).turn, centre, transformPoint(affine, centre));
}

/** The angle between two rotations. */
export function degreesBetween(a: Affine, b: Affine): number {
  const trace = [0, 1, 2, 4, 5, 6, 8, 9, 10].reduce((sum, n) => sum + a[n] * b[n], 0);
  return (Math.acos(Math.max(-1, Math.min(1, (trace - 1) / 2))) * 180) / Math.PI;
}

/** Evenly spread rotations: the super-Fibonacci spiral of Alexa (2022). */
export function spreadTurns(count: number): Affine[] {
  const PSI = 1.533751168755204;
  return Array.from({ length: count }, (_, n) => {
    const [inner, outer] = [Math.sqrt((n + 0.5) / count), Math.sqrt(1 - (n + 0.5) / count)];
    const [a, b] = [Math.SQRT2, PSI].map((period) => (2 * Math.PI * (n + 0.5)) / period);
    return turnOf([
      inner * Math.sin(a),
      inner * Math.cos(a),
      outer * Math.sin(b),
      outer * Math.cos(b),
    ]);
  });
}

/** The rigid pose that fits landmarks best (Kabsch 1976). One or two pairs only shift `start`. */
export function poseFromLandmarks(pairs: readonly LandmarkPair[], start: Affine): Affine {
  const mean = (side: keyof LandmarkPair): Vec3 =>
    perAxis((a) => pairs.reduce((sum, pair) => sum + pair[side][a], 0) / pairs.length);
  const [fixed, moving] = [mean('fixedMm'), mean('movingMm')];
  if (pairs.length < 3) return taking(start, fixed, moving);
  const products = AXES.map((r) =>
    AXES.map((c) =>
      pairs.reduce((sum, p) => sum + (p.movingMm[r] - moving[r]) * (p.fixedMm[c] - fixed[c]), 0),
    ),
  );
  const { turn, scales } = decompose(new Matrix(products));
  if (!(scales[1] > 1e-3 * scales[0])) {
    throw new Problem(
      'The landmarks lie along one line, which leaves the turn about it open.',
      'Add one that lies to the side.',
    );
  }
  return taking(turn, fixed, moving);
}
