import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import type { Mesh } from '../mesh/surface.ts';
import { vertexAreasMm2 } from '../mesh/topology.ts';
import { centred } from './sheet.ts';

/** How far the front of a hemisphere's long axis is raised in the stereotaxic frame. */
const PITCH_RADIANS = 0.055;
/** The medial face is sought on ever finer grids of slopes. The first reaches 31° each way. */
const SLOPE_STEPS = [0.1, 0.02];
const STEPS_EACH_WAY = 6;

const along = (p: Float64Array, at: number, axis: Vec3): number =>
  p[at] * axis[0] + p[at + 1] * axis[1] + p[at + 2] * axis[2];

const unit = (v: Vec3): Vec3 => vec3.normalize(v, v) as Vec3;

/** Towards the right. Laid down on its medial face, a hemisphere has its centre lowest. */
function medialNormal(p: Float64Array, side: Side): Vec3 {
  const inwards = side === 'left' ? 1 : -1;
  let [best, least]: [Vec3, number] = [[1, 0, 0], Infinity];
  for (const step of SLOPE_STEPS) {
    const [, y, z] = best;
    for (let j = -STEPS_EACH_WAY; j <= STEPS_EACH_WAY; j++) {
      for (let k = -STEPS_EACH_WAY; k <= STEPS_EACH_WAY; k++) {
        // Not of unit length, which favours the plane that is least tilted.
        const normal: Vec3 = [1, y + j * step, z + k * step];
        let height = 0;
        for (let at = 0; at < p.length && height < least; at += 3)
          height = Math.max(height, inwards * along(p, at, normal));
        if (height < least) [best, least] = [normal, height];
      }
    }
  }
  return unit(best);
}

/** A hemisphere's points about its centre, with the tilt that it had in the scanner taken out. */
export function levelled(mesh: Mesh, side: Side): Float32Array {
  const p = centred(mesh);
  const right = medialNormal(p, side);
  const front = unit([-right[1], right[0], 0]);
  const top = vec3.cross([0, 0, 0], right, front) as Vec3;
  let [cos, sin] = [0, 0];
  vertexAreasMm2(mesh).forEach((area, vertex) => {
    const [y, z] = [along(p, 3 * vertex, front), along(p, 3 * vertex, top)];
    cos += area * (y * y - z * z);
    sin += area * 2 * y * z;
  });
  const pitch = Math.atan2(sin, cos) / 2 - PITCH_RADIANS;
  return Float32Array.from(p).map((_, n) => {
    const at = n - (n % 3);
    if (n === at) return along(p, at, right);
    const [y, z] = [along(p, at, front), along(p, at, top)];
    const angle = n % 3 === 1 ? pitch : pitch + Math.PI / 2;
    return y * Math.cos(angle) + z * Math.sin(angle);
  });
}
