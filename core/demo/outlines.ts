import { blend, capsule, ellipsoid, softMin, tube, type Shape } from './shapes.ts';

export const CEREBELLUM = blend(
  3,
  ellipsoid([0, -11.5, 6], [9, 11.5, 10.5]),
  ellipsoid([10, -10.5, 2.5], [10.5, 10, 7]),
);

export const BRAINSTEM = blend(
  2,
  capsule([0, 7, 11], [0, 2.5, 2], 6.5, 5.5),
  ellipsoid([0, 4.5, -1], [7.5, 5.5, 6]),
  tube(
    [
      [0, 1, -3],
      [0, -5, -10],
      [0, -11, -18],
      [0, -17, -36],
    ],
    5,
    3,
  ),
);

export const ORBIT = capsule([15, 51, 9], [9, 34, 8], 11, 3);

const LOBES = blend(
  4,
  ellipsoid([2, 6, 23], [25.5, 29, 17.5]),
  ellipsoid([4, 29, 24], [15.5, 19.5, 12], -12),
  ellipsoid([8, -13, 20], [16, 14, 11.5]),
  ellipsoid([18.5, 10.5, 10.5], [10, 19, 9.5], -27),
  ellipsoid([0, 15, 12], [12, 11, 7.5]),
);

/** The cerebrum before it is cleft and folded, hollowed for the cerebellum and the orbit. */
export const CEREBRUM: Shape = (x, y, z) => {
  const neighbour = y < 15 ? CEREBELLUM(x, y, z) - 0.8 : ORBIT(x, y, z) - 2.2;
  return -softMin(-LOBES(x, y, z), neighbour, 2);
};

export const CRANIAL_CAVITY = blend(3, CEREBRUM, CEREBELLUM, BRAINSTEM);
