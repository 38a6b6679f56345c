import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { identifySurface } from '../../../core/formats/meshes/identity.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { isAnatomical, type StoredMesh } from '../../../core/mesh/stored.ts';
import { requireSameVertices, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import type { Named } from '../ports.ts';

export const SIDE_FIELD = {
  side: field(z.enum(['left', 'right']).optional(), {
    label: 'Side',
    summary: 'Which hemisphere it is. Without it, what its metadata, name or place tells.',
    advanced: true,
  }),
};

/** The side that was chosen, or else what its metadata, its name or its place and shape tell. */
export function sideOf(
  { name, path, value }: Named<StoredMesh>,
  warnings: string[],
  chosen?: Side,
): Side | undefined {
  // What is given here is cortex, even if nothing says so.
  const { state = 'mid' } = identifySurface(value, name);
  const { side, warnings: doubts } = identifySurface(value, name, { state });
  if (!chosen) warnings.push(...doubts.map((doubt) => `${path}: ${doubt}`));
  else if (side && side !== chosen)
    warnings.push(`${path}: It seems to be a ${side} hemisphere, and is taken as ${chosen}.`);
  return chosen ?? side;
}

export function requireFolded({ name, path, value }: Named<StoredMesh>): void {
  const { state } = identifySurface(value, name);
  if (isAnatomical(state)) return;
  throw new Problem(
    `${path}: It is ${state === 'sphere' ? 'a sphere' : state}, so the cortex's areas and folds are not in it.`,
    'Give the white, mid or pial surface.',
  );
}

/** Both sides of a template have as many vertices, so the count alone does not tell. */
export function requireFitting(
  data: Named<VertexData>,
  surface: Named<StoredMesh>,
  side?: Side,
): void {
  requireSameVertices(data, surface);
  if (!side || (data.value.side ?? side) === side) return;
  throw new Problem(
    `${data.path}: It is of a ${data.value.side} hemisphere, and ${surface.path} is a ${side} one.`,
    'Give files of the same side.',
  );
}
