import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { determinant, fromRows, IDENTITY, type Affine } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import type { LandmarkPair } from '../../core/transform/registration.ts';
import { poseFromLandmarks } from '../../core/transform/rigid.ts';

/** Landmarks whose depth is less than this share of their width say nothing sure about it. */
const LEAST_DEPTH = 0.05;

function spanSpace(points: number[][]): boolean {
  if (points.length < 4) return false;
  const { diagonal } = new SingularValueDecomposition(new Matrix(points).center('column'));
  return diagonal[2] > LEAST_DEPTH * diagonal[0];
}

/**
 * The least-squares affine from the MRI to the sections. Landmarks that are too few or too flat
 * for one give a turn and shift.
 */
export function fitLandmarks(pairs: readonly LandmarkPair[]): { affine: Affine; isFull: boolean } {
  const [fixed, moving] = [pairs.map((p) => p.fixedMm), pairs.map((p) => p.movingMm)];
  if (!spanSpace(fixed) || !spanSpace(moving)) {
    return { affine: poseFromLandmarks(pairs, IDENTITY), isFull: false };
  }
  const design = new Matrix(fixed.map((point) => [...point, 1]));
  const affine = fromRows(solve(design, new Matrix(moving)).transpose().to2DArray());
  if (determinant(affine) > 0) return { affine, isFull: true };
  throw new Problem(
    'The landmarks make the sections a mirror image of the MRI.',
    'Check the side of each landmark. If they are right, stack the sections again with one direction reversed.',
  );
}
