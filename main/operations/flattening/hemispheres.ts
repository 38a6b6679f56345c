import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { boxOfMesh } from '../../../core/mesh/measures.ts';
import { isAnatomical, statedSide, statedState } from '../../../core/mesh/stored.ts';
import type { StoredMesh } from '../../../core/mesh/stored.ts';
import { requireSameVertices, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { about, Problem } from '../../../core/problem.ts';
import type { Named } from '../ports.ts';

export const SIDE_FIELD = {
  side: field(z.enum(['left', 'right']).optional(), {
    label: 'Side',
    summary: 'Which hemisphere it is. Without it, what its file says, or where it lies by x = 0.',
    advanced: true,
  }),
};

/** Of its width. If its medial face is farther from x = 0, that plane is not the midline. */
const NEAR_THE_MIDLINE = 0.2;

function sideByPlace(mesh: StoredMesh): Side | undefined {
  const { min, max } = boxOfMesh(mesh);
  const near = NEAR_THE_MIDLINE * (max[0] - min[0]);
  return Math.abs(max[0]) < near ? 'left' : Math.abs(min[0]) < near ? 'right' : undefined;
}

/** The side that was chosen, or else stated, or else shown by its place. */
export function sideOf(
  { path, value }: Named<StoredMesh>,
  warnings: string[],
  chosen?: Side,
): Side | undefined {
  const [stated, placed] = [statedSide(value), sideByPlace(value)];
  const side = chosen ?? stated ?? placed;
  if (stated && stated !== side)
    warnings.push(`${path}: It says that it is ${stated}, and is taken as ${side}.`);
  else if (placed && placed !== side)
    warnings.push(`${path}: It lies ${placed} of x = 0, and is taken as a ${side} hemisphere.`);
  return side;
}

export function requireFolded({ path, value }: Named<StoredMesh>): void {
  const state = statedState(value);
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

/** Puts an input's path in front of a failure of the work on it. */
export function onInput<Value>({ path }: Named<unknown>, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw about(path, error);
  }
}
