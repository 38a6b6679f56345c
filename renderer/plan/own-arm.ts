import { armSchema, type Arm } from '../../core/planning/profiles.ts';

const KEY = 'arm';

/** A lab has one arm and many animals, so the last one that was checked is kept beyond the project. */
export function keepArm(arm: Arm): void {
  localStorage.setItem(KEY, JSON.stringify(arm));
}

export function keptArm(): Arm | undefined {
  try {
    return armSchema.parse(JSON.parse(localStorage.getItem(KEY) ?? ''));
  } catch {
    return undefined;
  }
}
