import { fromRows } from '../geometry/affine.ts';

/**
 * From each space to the other, as McLaren et al. (2009) print them. Being rounded, the two undo each
 * other only to about 0.1 mm, so a frame takes one of them and its exact inverse.
 */
export const PUBLISHED = {
  '112RM-SL': fromRows([
    [1.029, 0.009, -0.023, 0.754],
    [-0.031, 1.046, -0.129, -21.177],
    [0.012, 0.167, 1.007, -15.422],
  ]),
  F99: fromRows([
    [0.97, -0.011, 0.021, -0.65],
    [0.027, 0.935, 0.12, 21.651],
    [-0.016, -0.155, 0.971, 11.734],
  ]),
};
