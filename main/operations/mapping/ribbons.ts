import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { identifySurface } from '../../../core/formats/meshes/identity.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { layerOf, shareOutside, type Ribbon } from '../../../core/mapping/ribbon.ts';
import { isAnatomical, withSide, type StoredMesh } from '../../../core/mesh/stored.ts';
import { cornersOf } from '../../../core/mesh/topology.ts';
import { requireSameVertices } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { counted } from '../../../core/wording.ts';
import { optionalFlag, repeatedFlag, type InputsOf, type Named } from '../ports.ts';

export const RIBBON_INPUTS = {
  white: repeatedFlag('mesh', 'The white surface. Repeat it for the other hemisphere.'),
  pial: repeatedFlag('mesh', 'The pial surface, with the same vertices. Repeat it likewise.'),
  spec: optionalFlag('spec', 'Take the white and pial surfaces from this .spec file instead.'),
};
type Given = InputsOf<typeof RIBBON_INPUTS>;

const depth = z.number().min(0).max(1);
export const DEPTHS = z.object({
  fromDepth: field(depth.default(0), {
    label: 'From depth',
    summary: 'Where the ribbon starts, from 0 at the white surface to 1 at the pial.',
  }),
  toDepth: field(depth.default(1), { label: 'To depth', summary: 'Where it ends.' }),
});

export interface Hemisphere extends Ribbon {
  /** That of its white surface. */
  path: string;
  side?: Side;
}

type Surface = Omit<Named<StoredMesh>, 'name'>;

function surfacesOf({ white, pial, spec }: Given): Surface[][] {
  if (!spec) return [white, pial];
  if (white.length + pial.length > 0)
    throw new Problem(
      `${spec.path}: It is given beside single surfaces.`,
      'Give --spec, or else --white and --pial.',
    );
  return (['white', 'pial'] as const).map((wanted) => {
    const found = spec.value.surfaces.filter(({ state }) => state === wanted);
    const surfaces = (['left', 'right', undefined] as const).flatMap((side) => {
      const { path = '', mesh } = found.find((each) => each.side === side && each.mesh) ?? {};
      return mesh ? { path, value: side ? withSide(mesh, side) : mesh } : [];
    });
    if (surfaces.length > 0) return surfaces;
    throw new Problem(
      `${spec.path}: It lists no ${wanted} surface that can be read.`,
      'Give the files with --white and --pial.',
    );
  });
}

function sideOf(
  { path, value }: Surface,
  role: 'white' | 'pial',
  warnings: string[],
): Side | undefined {
  const { side, state, warnings: doubts } = identifySurface(value, path);
  if (!isAnatomical(state) || state === (role === 'white' ? 'pial' : 'white'))
    doubts.push(`It is given as the ${role} surface, but seems to be the ${state} one.`);
  warnings.push(...doubts.map((text) => `${path}: ${text}`));
  return side;
}

function hemisphereOf(white: Surface, pial: Surface, warnings: string[]): Hemisphere {
  requireSameVertices(pial, white);
  const [inner, outer] = [sideOf(white, 'white', warnings), sideOf(pial, 'pial', warnings)];
  if (inner && outer && inner !== outer) {
    throw new Problem(
      `${pial.path}: It is of the ${outer} hemisphere, but ${white.path} is of the ${inner}.`,
      'Give --white and --pial for the same sides, in the same order.',
    );
  }
  const [own, others] = [white, pial].map(({ value }) => cornersOf(value).starts);
  if (own.some((start, vertex) => start !== others[vertex])) {
    throw new Problem(
      `${pial.path}: Its vertices are not joined as those of ${white.path} are.`,
      'Give surfaces that were made on the same mesh.',
    );
  }
  return { white: white.value, pial: pial.value, path: white.path, side: inner ?? outer };
}

/** One hemisphere, or one of each side. */
export function hemispheresOf(
  given: Given,
  { fromDepth, toDepth, margin }: z.output<typeof DEPTHS> & { margin?: number },
  warnings: string[],
): Hemisphere[] {
  if (fromDepth > toDepth)
    throw new Problem(
      `The ribbon cannot start at depth ${fromDepth} and end at ${toDepth}.`,
      'Swap them.',
    );
  const [white, pial] = surfacesOf(given);
  if (white.length !== pial.length || white.length < 1 || white.length > 2) {
    throw new Problem(
      `It comes with ${white.length} white and ${counted(pial.length, 'pial surface')}.`,
      'Give --white and --pial once for each hemisphere, or give --spec.',
    );
  }
  const all = white.map((each, n) => hemisphereOf(each, pial[n], warnings));
  const [first, second] = all;
  if (second && !(first.side && second.side && first.side !== second.side)) {
    throw new Problem(
      `${second.path}: It and ${first.path} are not known to be a left and a right hemisphere.`,
      'Start their names with lh. and rh., or state the sides with "earbar convert --side".',
    );
  }
  return all.map((each) => ({ ...each, ...layerOf(each, fromDepth, toDepth, margin) }));
}

/** A slab is allowed, but is also what surfaces from another space look like. */
export function doubtsOfPlace(all: readonly Hemisphere[], grid: Grid, gridPath: string): string[] {
  return all.flatMap(({ white, path }) => {
    const percent = Math.round(100 * shareOutside(white, grid));
    return percent > 0
      ? `${path}: ${percent}% of its vertices lie outside the grid of ${gridPath}. Check that they are in the same space.`
      : [];
  });
}
