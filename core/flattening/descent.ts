/** Tells how much of the work is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export interface Landscape {
  /** Fills in the gradient, unless the layout is forbidden and its cost infinite. */
  cost(layout: Float64Array, gradient: Float64Array): number;
  /** Multiplies by a guess at the inverse of the Hessian, in place. */
  precondition(vector: Float64Array): void;
  onSphere: boolean;
  /** A step cut to less than this share ends the descent, as the guess no longer holds. */
  shortestStep?: number;
}

const REMEMBERED_STEPS = 5;
const MOST_HALVINGS = 40;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

function addTo(sum: Float64Array, factor: number, vector: Float64Array): Float64Array {
  for (let n = 0; n < sum.length; n++) sum[n] += factor * vector[n];
  return sum;
}

/** Puts each point on the unit sphere, in place. */
export function normalise(p: Float64Array): Float64Array {
  for (let n = 0; n < p.length; n += 3) {
    const length = Math.sqrt(p[n] ** 2 + p[n + 1] ** 2 + p[n + 2] ** 2) || 1;
    for (let c = n; c < n + 3; c++) p[c] /= length;
  }
  return p;
}

function keepTangent(v: Float64Array, p: Float64Array, onSphere: boolean): void {
  for (let n = 0; n < p.length; n += 3) {
    if (!onSphere) v[n + 2] = 0;
    else {
      const along = v[n] * p[n] + v[n + 1] * p[n + 1] + v[n + 2] * p[n + 2];
      for (let c = n; c < n + 3; c++) v[c] -= along * p[c];
    }
  }
}

interface Descent {
  /** The share of the cost that went. */
  gain: number;
  /** It ended on a step that was too short. */
  isStuck: boolean;
}

/** Improves an allowed layout in place by L-BFGS. */
export function descend(layout: Float64Array, landscape: Landscape, steps: number): Descent {
  const { onSphere, shortestStep = 0 } = landscape;
  const [gradient, trial, trialGradient, uphill] = [0, 1, 2, 3].map(() => layout.slice());
  const memory: { step: Float64Array; change: Float64Array; curvature: number }[] = [];
  const first = landscape.cost(layout, gradient);
  keepTangent(gradient, layout, onSphere);
  let [cost, length] = [first, 1];
  for (let n = 0; n < steps; n++) {
    uphill.set(gradient);
    const shares = memory.map(({ step, change, curvature }) => {
      const share = dot(step, uphill) / curvature;
      addTo(uphill, -share, change);
      return share;
    });
    landscape.precondition(uphill);
    for (let m = memory.length - 1; m >= 0; m--) {
      const { step, change, curvature } = memory[m];
      addTo(uphill, shares[m] - dot(change, uphill) / curvature, step);
    }
    keepTangent(uphill, layout, onSphere);

    const slope = dot(gradient, uphill);
    let reached = Infinity;
    length = Math.min(1, 4 * length);
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      trial.set(layout);
      addTo(trial, -length, uphill);
      reached = landscape.cost(onSphere ? normalise(trial) : trial, trialGradient);
      if (reached <= cost - 1e-4 * length * slope) break;
    }
    if (!(reached < cost)) break;

    keepTangent(trialGradient, trial, onSphere);
    const step = addTo(trial.slice(), -1, layout);
    const change = addTo(trialGradient.slice(), -1, gradient);
    const curvature = dot(step, change);
    if (curvature > 0) memory.unshift({ step, change, curvature });
    memory.splice(REMEMBERED_STEPS);
    layout.set(trial);
    gradient.set(trialGradient);
    cost = reached;
    if (length < shortestStep) break;
  }
  return { gain: first > 0 ? 1 - cost / first : 0, isStuck: length < shortestStep };
}
