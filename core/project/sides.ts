import { AXES, invert } from '../geometry/affine.ts';
import { axisLetters } from '../geometry/grid.ts';
import type { Outcome } from './alignment.ts';

const DIRECTIONS: Record<string, string> = {
  R: 'right',
  L: 'left',
  A: 'front',
  P: 'back',
  S: 'top',
  I: 'bottom',
};

/**
 * Says which of the scan's letters an alignment contradicts. In the sphinx position the header's R
 * is the animal's left, and nothing in a picture of a brain would show that.
 */
export function sidesWarning({ affine, assessment }: Outcome): string | null {
  if (assessment?.verdict === 'failed') return null;
  const found = axisLetters({ dims: [1, 1, 1], affine: invert(affine) });
  const wrong = AXES.filter((axis) => found[axis] !== 'RAS'[axis]).map(
    (axis, n) => `${'RAS'[axis]} is ${n > 0 ? 'its' : "the template's"} ${DIRECTIONS[found[axis]]}`,
  );
  if (wrong.length === 0) return null;
  return `In the scan's header, ${wrong.join(', ')}. Curate's letters and Mirror follow that header.`;
}
