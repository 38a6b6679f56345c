import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { flippedOnSphere } from '../../../core/flattening/distortion.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { corticalMesh, type StoredMesh } from '../../../core/mesh/stored.ts';
import type { Mesh } from '../../../core/mesh/surface.ts';
import { Problem } from '../../../core/problem.ts';
import { counted } from '../../../core/wording.ts';
import type { Named } from '../ports.ts';
import { sideOf } from './hemispheres.ts';

export const MIRROR_FIELD = {
  mirror: field(z.boolean().default(false), {
    label: 'Mirror',
    summary: 'The two are of opposite sides: mirror the first.',
  }),
};

const REGISTERED_TO = 'EarbarRegisteredTo';
const TARGETS = ['nothing', 'left', 'right', 'unknown'] as const;
/** The side of the sphere that one was registered to. */
type Target = (typeof TARGETS)[number];

export function sphereMesh(mesh: Mesh, side: Side | undefined, target: Target): StoredMesh {
  const stored = corticalMesh(mesh, 'sphere', side);
  stored.gifti?.points.push([REGISTERED_TO, target]);
  return stored;
}

/** Undefined for another program's sphere. */
export function targetOf({ gifti }: StoredMesh): Target | undefined {
  const noted = new Map(gifti?.points).get(REGISTERED_TO);
  return TARGETS.find((target) => target === noted);
}

export interface Hemisphere extends Named<StoredMesh> {
  side?: Side;
  /** The side that it is laid out as: the other one, once it is mirrored onto that. */
  layout?: Side;
}

export function hemisphereOf(input: Named<StoredMesh>, warnings: string[]): Hemisphere {
  const [side, target] = [sideOf(input, warnings), targetOf(input.value)];
  return { ...input, side, layout: target === 'left' || target === 'right' ? target : side };
}

/** Two hemispheres match only as mirror images if their sides differ, and the user must say so. */
export function requireSides(
  one: Hemisphere,
  other: Hemisphere,
  mirror: boolean,
  warnings: string[],
): void {
  const unknown = [one, other].find(({ layout }) => !layout);
  if (unknown) {
    if (mirror) return;
    const taken = 'so both are taken as of one side. If they are not, add --mirror.';
    warnings.push(`${unknown.path}: It does not say which hemisphere it is, ${taken}`);
  } else if (mirror && one.layout === other.layout) {
    throw new Problem(
      `${one.path}: Both it and ${other.path} are laid out as ${one.layout} hemispheres.`,
      'Leave out --mirror.',
    );
  } else if (!mirror && one.layout !== other.layout) {
    throw new Problem(
      `${one.path}: It is laid out as a ${one.layout} hemisphere, and ${other.path} as a ${other.layout} one.`,
      'Give two of one side, or add --mirror to match one to the mirror image of the other.',
    );
  }
}

/** Counted in the single precision that is written. */
export function foldsOf({ points, triangles }: Mesh): { folded: number; failure?: string } {
  const folded = flippedOnSphere(points, triangles).length;
  const failure = `The sphere has ${counted(folded, 'folded triangle')}. Check the surface for spikes.`;
  return folded > 0 ? { folded, failure } : { folded };
}
