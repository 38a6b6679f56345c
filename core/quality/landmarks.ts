import { distance, type Vec3 } from '../geometry/affine.ts';
import type { Landmark } from '../points.ts';
import { Problem } from '../problem.ts';
import type { LandmarkPair } from '../transform/registration.ts';
import { counted, listed } from '../wording.ts';

export interface NamedPair extends LandmarkPair {
  name: string;
  description?: string;
}

export interface LandmarkErrors {
  /** Both positions lie in fixed space. */
  landmarks: { name: string; description: string; errorMm: number; movedMm: Vec3; fixedMm: Vec3 }[];
  meanMm: number;
  medianMm: number;
  maxMm: number;
}

const keyOf = ({ name }: Landmark): string => name.trim().toLowerCase();

/** The landmarks that have a name of their own. A row that merely repeats another counts once. */
function byName(landmarks: readonly Landmark[]): Map<string, Landmark> {
  const named = new Map(landmarks.map((landmark) => [keyOf(landmark), landmark]));
  for (const landmark of landmarks) {
    const namesake = named.get(keyOf(landmark));
    if (namesake && distance(namesake.worldMm, landmark.worldMm) > 0) named.delete(keyOf(landmark));
  }
  named.delete('');
  return named;
}

function joined(moving: Landmark, fixed: Landmark, place: number): NamedPair {
  return {
    name: fixed.name || moving.name || String(place + 1),
    description: fixed.description || moving.description,
    movingMm: moving.worldMm,
    fixedMm: fixed.worldMm,
  };
}

/** Pairs by name, whatever its letter case; or else by order, with a warning. */
export function pairLandmarks(
  moving: readonly Landmark[],
  fixed: readonly Landmark[],
): { pairs: NamedPair[]; pairedBy: 'name' | 'order'; warnings: string[] } {
  const [ofMoving, ofFixed] = [moving, fixed].map(byName);
  const pairs = [...ofFixed].flatMap(([key, landmark], place) => {
    const partner = ofMoving.get(key);
    return partner ? [joined(partner, landmark, place)] : [];
  });
  if (pairs.length > 0) {
    const lone = [...moving, ...fixed].filter(
      (each) => !ofMoving.has(keyOf(each)) || !ofFixed.has(keyOf(each)),
    );
    const left = `Landmarks without one partner of the same name are left out: ${listed(lone.map(({ name }) => name || 'a nameless one'))}.`;
    return { pairs, pairedBy: 'name', warnings: lone.length > 0 ? [left] : [] };
  }
  if (moving.length !== fixed.length || fixed.length === 0) {
    throw new Problem(
      `One set has ${counted(moving.length, 'landmark')} and the other ${fixed.length}, and their names do not pair them.`,
      'Give each landmark a name of its own, the same in both files.',
    );
  }
  return {
    pairs: fixed.map((landmark, place) => joined(moving[place], landmark, place)),
    pairedBy: 'order',
    warnings: ['The names do not pair the landmarks, so they are paired by their order.'],
  };
}

/** McLaren et al. (2009), "Atlas Validation": each landmark's distance from its partner. */
export function landmarkErrors(
  pairs: readonly NamedPair[],
  carryToFixed: (worldMm: Vec3) => Vec3 = (worldMm) => worldMm,
): LandmarkErrors {
  const landmarks = pairs.map(({ name, description = '', movingMm, fixedMm }) => {
    const movedMm = carryToFixed(movingMm);
    return { name, description, errorMm: distance(movedMm, fixedMm), movedMm, fixedMm };
  });
  const errors = Float64Array.from(landmarks, ({ errorMm }) => errorMm).sort();
  const count = errors.length;
  return {
    landmarks,
    meanMm: errors.reduce((sum, error) => sum + error, 0) / count,
    medianMm: (errors[(count - 1) >> 1] + errors[count >> 1]) / 2,
    maxMm: errors[count - 1],
  };
}

export function describeErrors({ landmarks, meanMm, medianMm, maxMm }: LandmarkErrors): string {
  const [mean, median, max] = [meanMm, medianMm, maxMm].map((mm) => `${mm.toFixed(3)} mm`);
  return `Error over ${counted(landmarks.length, 'landmark')}: mean ${mean}, median ${median}, largest ${max}.`;
}
