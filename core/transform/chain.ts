import { determinant } from '../geometry/affine.ts';
import { toFixed, toMoving, type Mapping, type Space, type Transform } from './transform.ts';

/** A transform that carries things from moving to fixed space or, if `inverse`, back. */
export interface Step {
  transform: Transform;
  inverse: boolean;
}

export function sourceOf({ transform, inverse }: Step): Space | null {
  return inverse ? transform.fixed : transform.moving;
}

export function targetOf({ transform, inverse }: Step): Space | null {
  return inverse ? transform.moving : transform.fixed;
}

/** Carries points from the first step's source to the last step's target. */
export function pushing(steps: readonly Step[]): Mapping {
  return steps.flatMap(({ transform, inverse }): Mapping =>
    (inverse ? toMoving : toFixed)(transform),
  );
}

/** Carries points the other way, and so pulls a volume onto a grid in the target. */
export function pulling(steps: readonly Step[]): Mapping {
  return pushing([...steps].reverse().map((step) => ({ ...step, inverse: !step.inverse })));
}

/** A warp does not fold, so only the affines can swap left and right. */
export function mirrors(mapping: Mapping): boolean {
  return mapping.filter((step) => Array.isArray(step) && determinant(step) < 0).length % 2 === 1;
}
