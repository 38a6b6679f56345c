import type { Locator } from '../../core/flattening/locator.ts';
import type { Relief } from '../../core/flattening/relief.ts';
import { AXES, compose, IDENTITY, perAxis, type Affine } from '../../core/geometry/affine.ts';
import { pointAt } from '../../core/mesh/vertices.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { spreadTurns } from '../../core/transform/rigid.ts';

const SAMPLES = 500;
const TURNS = 3000;
const REFINED = 10;
const STEPS_DEGREES = [8, 4, 2, 1, 0.5, 0.25];

export function turned(p: Float64Array, turn: Affine): Float64Array {
  return p.map((_, n) => {
    const [at, row] = [n - (n % 3), n % 3];
    return turn[row] * p[at] + turn[4 + row] * p[at + 1] + turn[8 + row] * p[at + 2];
  });
}

/** Vertices that each stand for the same area. */
function samplesOf({ weights }: Relief): number[] {
  const share = weights.reduce((sum, weight) => sum + weight) / SAMPLES;
  const samples: number[] = [];
  let passed = 0;
  weights.forEach((weight, vertex) => {
    passed += weight;
    while (passed > (samples.length + 0.5) * share) samples.push(vertex);
  });
  return samples;
}

/** Of all rotations, the one after which two blurred maps differ least. */
export function bestTurn(moving: Relief, fixed: Relief, locator: Locator): Affine {
  const samples = samplesOf(moving);
  const points = Float64Array.from(samples.flatMap((vertex) => pointAt(moving.layout, vertex)));
  const scored = (turn: Affine): { turn: Affine; cost: number } => {
    const p = turned(points, turn);
    let cost = 0;
    for (let n = 0; n < samples.length; n++) {
      const at = locator.find(p[3 * n], p[3 * n + 1], p[3 * n + 2]);
      cost += (locator.valueAt(at, fixed.levels[0]) - moving.levels[0][samples[n]]) ** 2;
    }
    return { turn, cost };
  };
  const refined = (start: Affine): { turn: Affine; cost: number } => {
    let best = scored(start);
    for (const degrees of STEPS_DEGREES) {
      const nudges = AXES.flatMap((axis) =>
        [degrees, -degrees].map((angle) => {
          const turnDegrees = perAxis((a) => (a === axis ? angle : 0));
          return poseFrom({ shiftMm: [0, 0, 0], turnDegrees }, [0, 0, 0]);
        }),
      );
      for (let before = Infinity; best.cost < before;) {
        before = best.cost;
        for (const nudge of nudges) {
          const tried = scored(compose(nudge, best.turn));
          if (tried.cost < best.cost) best = tried;
        }
      }
    }
    return best;
  };
  return [IDENTITY, ...spreadTurns(TURNS)]
    .map(scored)
    .sort((a, b) => a.cost - b.cost)
    .slice(0, REFINED)
    .map(({ turn }) => refined(turn))
    .sort((a, b) => a.cost - b.cost)[0].turn;
}
