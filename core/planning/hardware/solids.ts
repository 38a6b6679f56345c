import { distance, type Vec3 } from '../../geometry/affine.ts';
import { boxCentre } from '../../geometry/grid.ts';
import { crossingTriangles } from '../../mesh/crossings.ts';
import { withinBall } from '../../mesh/cutting.ts';
import { joined } from '../../mesh/joining.ts';
import { boxOfMesh, isClosed, solidMeasures } from '../../mesh/measures.ts';
import { withoutCrumbs } from '../../mesh/shells.ts';
import { rewound, type Mesh } from '../../mesh/surface.ts';
import { Problem } from '../../problem.ts';
import { remembered } from '../../remembered.ts';
import { rounded } from '../../wording.ts';
import type { SkullSource } from '../readouts.ts';

/** A loose jaw holds more than this share of the skull's volume, and an air cell less. */
const LEAST_SHARE = 0.05;
const SOLID_STEP_MM = 0.4;
const PATCH_STEP_MM = 0.2;
const LEAST_STEPS = 25;

/** `hand` is 1 for faces that look outwards, and -1 for the wall of a hollow. */
function facing(mesh: Mesh, hand: 1 | -1): Mesh {
  if (!isClosed(mesh))
    throw new Problem("The skull's mesh is open, so it bounds no solid.", 'Make the skull again.');
  const { points, triangles } = mesh;
  return hand * solidMeasures(mesh).volumeMm3 > 0
    ? mesh
    : { points, triangles: rewound(triangles) };
}

const borderOf = remembered(({ whole, outer, inner }: SkullSource): Mesh =>
  whole ? facing(whole, 1) : joined([facing(outer, 1), facing(inner, -1)]),
);

/** All the bone, for a printer. Its own triangles are kept, unless some pass through others. */
export function skullSolid(skull: SkullSource): Mesh {
  const solid = withoutCrumbs(borderOf(skull), LEAST_SHARE);
  if (crossingTriangles(solid).length === 0) return solid;
  const box = boxOfMesh(solid);
  const around = { centreMm: boxCentre(box), radiusMm: distance(box.min, box.max) };
  return withoutCrumbs(withinBall(solid, around, SOLID_STEP_MM), LEAST_SHARE);
}

/** The bone within a ball, for a printer. */
export function skullPatch(skull: SkullSource, centreMm: Vec3, radiusMm: number): Mesh {
  if (!(radiusMm > 0))
    throw new Problem(`The patch's radius is ${radiusMm} mm.`, 'Give one above 0.');
  const stepMm = Math.min(PATCH_STEP_MM, radiusMm / LEAST_STEPS);
  const patch = withinBall(borderOf(skull), { centreMm, radiusMm }, stepMm);
  if (patch.triangles.length > 0) return withoutCrumbs(patch, LEAST_SHARE);
  throw new Problem(
    `No bone lies within ${rounded(radiusMm)} mm of the patch's centre.`,
    'Put the centre on the skull, or give a larger radius.',
  );
}
